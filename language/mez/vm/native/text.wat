;; A text is an i64: its size in the high half, and the address of its UTF-8 in the low.
;;
;; Texts never change, and are made one after another in one of two heaps. Every text in use is in
;; a slot between ROOTS and the top of the text stack, which these functions are passed as $top.

;; module.py declares $heap and $free, which both start at HEAPS.
(global $allowance (mut i32) (i32.const 0))

;; Joins the texts in this slot and the next, into this one.
(func $join (param $location i32) (param $slot i32)
  (local $a i64) (local $size i32) (local $start i32)
  (local.set $size
    (i32.add (i32.load offset=4 (local.get $slot)) (i32.load offset=12 (local.get $slot))))
  (call $make_room (local.get $location) (i32.add (local.get $slot) (i32.const 16)) (local.get $size))
  (local.set $start (call $address (local.tee $a (i64.load (local.get $slot)))))
  ;; The newest text grows where it is, so a loop that appends takes linear time.
  (if (i32.ne (i32.add (local.get $start) (call $size (local.get $a))) (global.get $free))
    (then (local.set $start (call $address (call $copy (local.get $a))))))
  (drop (call $copy (i64.load offset=8 (local.get $slot))))
  (i64.store (local.get $slot) (call $text (local.get $start) (local.get $size))))

(func $to_text (param $location i32) (param $top i32) (param $number f64) (result i64)
  (local $digits i64)
  (local.set $digits (call $show (local.get $number)))
  (call $make_room (local.get $location) (local.get $top) (call $size (local.get $digits)))
  (call $copy (local.get $digits)))

(func $read_line (param $location i32) (param $top i32) (result i64)
  (local $size i32)
  (local.set $size (i32.trunc_f64_u (call $read (local.get $location) (global.get $READ_LINE))))
  (call $make_room (local.get $location) (local.get $top) (local.get $size))
  (call $take_text (global.get $free))
  (call $claim (local.get $size)))

;; Negative, zero or positive, as a sorts before, with or after b.
(func $compare (param $a i64) (param $b i64) (result i32)
  (local $left i32) (local $right i32) (local $end i32) (local $order i32)
  (local.set $left (call $address (local.get $a)))
  (local.set $right (call $address (local.get $b)))
  (local.set $end
    (i32.add (local.get $left) (call $least (call $size (local.get $a)) (call $size (local.get $b)))))
  (loop $bytes
    (if (i32.lt_u (local.get $left) (local.get $end))
      (then
        (local.set $order (i32.sub (i32.load8_u (local.get $left)) (i32.load8_u (local.get $right))))
        (if (local.get $order) (then (return (local.get $order))))
        (local.set $left (i32.add (local.get $left) (i32.const 1)))
        (local.set $right (i32.add (local.get $right) (i32.const 1)))
        (br $bytes))))
  (i32.sub (call $size (local.get $a)) (call $size (local.get $b))))

;; Counts as State.make_room_for_text does, so that both engines meet the limit at the same place.
(func $make_room (param $location i32) (param $top i32) (param $size i32)
  (local $slot i32) (local $in_use i32) (local $filled i32)
  (if (i32.le_u (local.get $size) (global.get $allowance))
    (then (global.set $allowance (i32.sub (global.get $allowance) (local.get $size))) (return)))
  (local.set $in_use (local.get $size))
  (local.set $slot (global.get $ROOTS))
  (loop $slots
    (if (i32.gt_u (local.get $in_use) (global.get $ROOM))
      (then (call $fail (local.get $location) (i32.const 1) (f64.const 0) (f64.const 0))))
    (if (i32.lt_u (local.get $slot) (local.get $top))
      (then
        (local.set $in_use (i32.add (local.get $in_use) (i32.load offset=4 (local.get $slot))))
        (local.set $slot (i32.add (local.get $slot) (i32.const 8)))
        (br $slots))))
  (global.set $allowance
    (call $least
      (i32.sub (global.get $ROOM) (local.get $in_use))
      (i32.add (local.get $in_use) (global.get $TEXT_SLACK))))
  (local.set $filled (i32.sub (global.get $free) (global.get $heap)))
  (if
    (i32.or
      (i32.gt_u (local.get $filled) (i32.shl (local.get $in_use) (i32.const 1)))
      (i32.gt_u
        (i32.add (local.get $filled) (i32.add (local.get $size) (global.get $allowance)))
        (global.get $ROOM)))
    (then (call $collect (local.get $top)))))

;; Moves the texts in use to the other heap.
(func $collect (param $top i32)
  (local $slot i32)
  (global.set $heap
    (select
      (i32.add (global.get $HEAPS) (global.get $ROOM))
      (global.get $HEAPS)
      (i32.eq (global.get $heap) (global.get $HEAPS))))
  (global.set $free (global.get $heap))
  (local.set $slot (global.get $ROOTS))
  (loop $slots
    (if (i32.lt_u (local.get $slot) (local.get $top))
      (then
        (if (i32.load offset=4 (local.get $slot))
          (then (i64.store (local.get $slot) (call $copy (i64.load (local.get $slot))))))
        (local.set $slot (i32.add (local.get $slot) (i32.const 8)))
        (br $slots)))))

(func $copy (param $text i64) (result i64)
  (memory.copy (global.get $free) (call $address (local.get $text)) (call $size (local.get $text)))
  (call $claim (call $size (local.get $text))))

;; The text that has just been put at the start of the free space.
(func $claim (param $size i32) (result i64)
  (call $text (global.get $free) (local.get $size))
  (global.set $free (i32.add (global.get $free) (local.get $size))))

(func $text (param $address i32) (param $size i32) (result i64)
  (i64.or
    (i64.shl (i64.extend_i32_u (local.get $size)) (i64.const 32))
    (i64.extend_i32_u (local.get $address))))

(func $address (param $text i64) (result i32)
  (i32.wrap_i64 (local.get $text)))

(func $size (param $text i64) (result i32)
  (i32.wrap_i64 (i64.shr_u (local.get $text) (i64.const 32))))
