;; Output, and talking to Python through the mailbox. Names in capitals come from layout.py.

(func $write (param $location i32) (param $text i64)
  (local $from i32) (local $size i32) (local $written i32) (local $part i32)
  (local.set $from (call $address (local.get $text)))
  (local.set $size (call $size (local.get $text)))
  (loop $parts
    (local.set $written (i32.load (global.get $mailbox.written)))
    (local.set $part
      (call $least (local.get $size) (i32.sub (global.get $OUTPUT_BYTES) (local.get $written))))
    (memory.copy
      (i32.add (global.get $OUTPUT) (local.get $written)) (local.get $from) (local.get $part))
    ;; Atomic, because Python takes output while the program runs.
    (i32.atomic.store
      (global.get $mailbox.written) (i32.add (local.get $written) (local.get $part)))
    (local.set $from (i32.add (local.get $from) (local.get $part)))
    (if (local.tee $size (i32.sub (local.get $size) (local.get $part)))
      (then
        (drop (call $read (local.get $location) (global.get $FLUSH)))
        (br $parts)))))

(func $read (param $location i32) (param $request i32) (result f64)
  (i32.store (global.get $mailbox.location) (local.get $location))
  (call $ask (local.get $request) (f64.const 0) (f64.const 0))
  (if (i32.atomic.load (global.get $mailbox.stop)) (then unreachable)))

(func $read_number (param $location i32) (param $request i32) (result f64)
  (local $taken i32)
  (local.set $taken (i32.load (global.get $mailbox.numbers_taken)))
  (if
    (i32.or
      (i32.eq (local.get $taken) (i32.load (global.get $mailbox.numbers)))
      (i32.ne (local.get $request) (i32.load (global.get $mailbox.numbers_request))))
    (then (return (call $read (local.get $location) (local.get $request)))))
  (i32.store (global.get $mailbox.numbers_taken) (i32.add (local.get $taken) (i32.const 1)))
  (f64.load (i32.add (global.get $NUMBERS) (i32.shl (local.get $taken) (i32.const 3)))))

(global $rounds (mut i32) (i32.const 100_000))

(func $glance (param $location i32)
  (global.set $rounds (i32.const 500_000))
  (drop (call $read (local.get $location) (global.get $GLANCE))))

(func $ask (param $request i32) (param $a f64) (param $b f64) (result f64)
  (i32.store (global.get $mailbox.request) (local.get $request))
  (f64.store (global.get $mailbox.a) (local.get $a))
  (f64.store (global.get $mailbox.b) (local.get $b))
  (call $answer)
  (f64.load (global.get $mailbox.a)))

;; Has Python put the text whose size it just gave at this address.
(func $take_text (param $address i32)
  (i32.store (global.get $mailbox.address) (local.get $address))
  (drop (call $ask (global.get $TAKE_TEXT) (f64.const 0) (f64.const 0))))

(func $fail (param $location i32) (param $failure i32) (param $a f64) (param $b f64)
  (i32.store (global.get $mailbox.failure) (local.get $failure))
  (f64.store (global.get $mailbox.a) (local.get $a))
  (f64.store (global.get $mailbox.b) (local.get $b))
  (call $stop (local.get $location)))

(func $overflow (param $location i32) (param $number i64)
  (call $fail (local.get $location) (i32.const 2)
    (f64.convert_i64_s (i64.shr_s (local.get $number) (i64.const 32)))
    (f64.convert_i32_u (i32.wrap_i64 (local.get $number)))))

(func $stop (param $location i32)
  (i32.store (global.get $mailbox.location) (local.get $location))
  unreachable)

(func $least (param $a i32) (param $b i32) (result i32)
  (select (local.get $a) (local.get $b) (i32.lt_u (local.get $a) (local.get $b))))
