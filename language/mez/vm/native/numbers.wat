;; The arithmetic that is too long to repeat at each use. It must agree with values.py.

;; Works out the powers that have one exact answer. The others need the same library as the stepper.
(func $power (param $base f64) (param $exponent f64) (result f64)
  (local $result f64) (local $left f64)
  (if (f64.eq (local.get $exponent) (f64.const 2))
    (then (return (f64.mul (local.get $base) (local.get $base)))))
  (if (f64.eq (local.get $exponent) (f64.const 0.5))
    (then (return (f64.sqrt (local.get $base)))))
  (block $inexact
    (br_if $inexact (f64.ne (local.get $base) (f64.trunc (local.get $base))))
    (br_if $inexact (f64.ne (local.get $exponent) (f64.abs (f64.trunc (local.get $exponent)))))
    (if (f64.eq (f64.abs (local.get $base)) (f64.const 1))
      (then
        (local.set $left (f64.mul (local.get $exponent) (f64.const 0.5)))
        (return
          (select
            (f64.const 1) (local.get $base) (f64.eq (local.get $left) (f64.trunc (local.get $left)))))))
    (br_if $inexact (f64.gt (local.get $exponent) (f64.const 53)))
    (local.set $result (f64.const 1))
    (local.set $left (local.get $exponent))
    (loop $factors
      (if (f64.eq (local.get $left) (f64.const 0)) (then (return (local.get $result))))
      (local.set $left (f64.sub (local.get $left) (f64.const 1)))
      (local.set $result (f64.mul (local.get $result) (local.get $base)))
      (br_if $factors (f64.lt (f64.abs (local.get $result)) (f64.const 0x1p53)))))
  (call $ask (global.get $POWER) (local.get $base) (local.get $exponent)))

;; The number as "%.15g" prints it, in a text that lasts until the next call.
(func $show (param $number f64) (result i64)
  (local $size f64) (local $scale f64) (local $places i32) (local $digits i64) (local $at i32)
  (local.set $size (f64.abs (local.get $number)))
  (block $known
    (if (f64.lt (local.get $size) (f64.const 1e14))
      (then
        (local.set $digits (i64.trunc_f64_s (local.get $size)))
        (br_if $known (f64.eq (local.get $size) (f64.trunc (local.get $size))))
        (if (f64.ge (local.get $size) (f64.const 1e-4))
          (then
            (local.set $scale (f64.const 1))
            (loop $scaling
              (local.set $scale (f64.mul (local.get $scale) (f64.const 10)))
              (local.set $places (i32.add (local.get $places) (i32.const 1)))
              (br_if $scaling
                (f64.lt (f64.mul (local.get $size) (local.get $scale)) (f64.const 1e14))))
            (local.set $digits (call $rounded_product (local.get $size) (local.get $scale)))
            (loop $trimming
              (br_if $known (i32.eqz (local.get $places)))
              (br_if $known (i32.wrap_i64 (i64.rem_u (local.get $digits) (i64.const 10))))
              (local.set $digits (i64.div_u (local.get $digits) (i64.const 10)))
              (local.set $places (i32.sub (local.get $places) (i32.const 1)))
              (br $trimming))))))
    ;; It may need an exponent.
    (local.set $places
      (i32.trunc_f64_u (call $ask (global.get $SHOW) (local.get $number) (f64.const 0))))
    (call $take_text (local.tee $at (i32.sub (global.get $DIGITS_END) (local.get $places))))
    (return (call $text (local.get $at) (local.get $places))))
  (local.set $at (global.get $DIGITS_END))
  (loop $backwards
    (i64.store8
      (local.tee $at (i32.sub (local.get $at) (i32.const 1)))
      (i64.add (i64.const 48 (; 0 ;)) (i64.rem_u (local.get $digits) (i64.const 10))))
    (local.set $digits (i64.div_u (local.get $digits) (i64.const 10)))
    (if (i32.eqz (local.tee $places (i32.sub (local.get $places) (i32.const 1))))
      (then
        (i32.store8 (local.tee $at (i32.sub (local.get $at) (i32.const 1))) (i32.const 46 (; . ;)))))
    (br_if $backwards (i32.ge_s (local.get $places) (i32.const 0)))
    (br_if $backwards (i64.ne (local.get $digits) (i64.const 0))))
  (if (f64.lt (local.get $number) (f64.const 0))
    (then
      (i32.store8 (local.tee $at (i32.sub (local.get $at) (i32.const 1))) (i32.const 45 (; - ;)))))
  (call $text (local.get $at) (i32.sub (global.get $DIGITS_END) (local.get $at))))

;; The whole number nearest to the exact a * b. Where the float product lies half way between two,
;; its rounding error decides, which Dekker's method finds from the halves of a and b.
(func $rounded_product (param $a f64) (param $b f64) (result i64)
  (local $product f64) (local $a_high f64) (local $b_high f64) (local $error f64)
  (local.set $product (f64.mul (local.get $a) (local.get $b)))
  (if (f64.eq (f64.sub (local.get $product) (f64.floor (local.get $product))) (f64.const 0.5))
    (then
      (local.set $a (f64.sub (local.get $a) (local.tee $a_high (call $high_half (local.get $a)))))
      (local.set $b (f64.sub (local.get $b) (local.tee $b_high (call $high_half (local.get $b)))))
      (f64.sub (f64.mul (local.get $a_high) (local.get $b_high)) (local.get $product))
      (f64.add (f64.mul (local.get $a_high) (local.get $b)))
      (f64.add (f64.mul (local.get $a) (local.get $b_high)))
      (f64.add (f64.mul (local.get $a) (local.get $b)))
      (if (f64.ne (local.tee $error) (f64.const 0))
        (then
          (local.set $product
            (f64.add (local.get $product) (f64.copysign (f64.const 0.5) (local.get $error))))))))
  (i64.trunc_f64_s (f64.nearest (local.get $product))))

(func $high_half (param $number f64) (result f64)
  (local $spread f64)
  (local.set $spread (f64.mul (local.get $number) (f64.const 134217729 (; 2^27 + 1 ;))))
  (f64.sub (local.get $spread) (f64.sub (local.get $spread) (local.get $number))))
