;; The inner loop of snappy.ts. `npx tsx scripts/compileWat.ts` turns it into snappyTagsBinary.ts.
(module
  (memory (export "memory") 8)

  ;; Decodes tags until either end is reached, or until one that it leaves to the caller: a far copy, a literal that does
  ;; not fit, or a damaged one. It moves eight bytes at a time, so it touches up to 80 bytes past both ends.
  ;; $first is the address of the first byte that a copy may take. Gives the addresses that it has read and written up to.
  (func (export "decode") (param $read i32) (param $readEnd i32) (param $written i32) (param $writeEnd i32) (param $first i32) (result i32 i32)
    (local $word i32) (local $length i32) (local $from i32) (local $distance i32) (local $next i32) (local $at i32)
    (block $stop
      (loop $tags
        (br_if $stop (i32.or (i32.ge_u (local.get $read) (local.get $readEnd)) (i32.ge_u (local.get $written) (local.get $writeEnd))))
        (local.set $word (i32.load (local.get $read)))
        (local.set $length (i32.add (i32.and (i32.shr_u (local.get $word) (i32.const 2)) (i32.const 63)) (i32.const 1)))
        (block $moved
          (block $move
            (if (i32.eqz (i32.and (local.get $word) (i32.const 3)))
              (then
                (local.set $from (i32.add (local.get $read) (i32.const 1)))
                (local.set $next (i32.add (local.get $from) (local.get $length)))
                (br_if $move (i32.le_u (local.get $length) (i32.const 60)))
                ;; 61 and 62 mean that the length follows, in one byte or two.
                (br_if $stop (i32.gt_u (local.get $length) (i32.const 62)))
                (local.set $from (i32.add (local.get $from) (i32.sub (local.get $length) (i32.const 60))))
                (local.set $length (i32.add (i32.const 1) (i32.and
                  (i32.shr_u (local.get $word) (i32.const 8))
                  (select (i32.const 0xff) (i32.const 0xffff) (i32.eq (local.get $length) (i32.const 61))))))
                (local.set $next (i32.add (local.get $from) (local.get $length)))
                (br_if $stop (i32.gt_u (local.get $next) (local.get $readEnd)))
                (br_if $stop (i32.gt_u (i32.add (local.get $written) (local.get $length)) (local.get $writeEnd)))
                (memory.copy (local.get $written) (local.get $from) (local.get $length))
                (br $moved)))

            ;; A copy. Kind 1 has 3 bits of length and 11 of distance, and kind 2 has 6 and 16.
            (br_if $stop (i32.eq (i32.and (local.get $word) (i32.const 3)) (i32.const 3)))
            (local.set $next (i32.add (i32.add (local.get $read) (i32.const 1)) (i32.and (local.get $word) (i32.const 3))))
            (local.set $length (select
              (i32.add (i32.and (i32.shr_u (local.get $word) (i32.const 2)) (i32.const 7)) (i32.const 4))
              (local.get $length)
              (i32.and (local.get $word) (i32.const 1))))
            (local.set $distance (select
              (i32.or (i32.and (i32.shr_u (local.get $word) (i32.const 8)) (i32.const 0xff)) (i32.shl (i32.and (local.get $word) (i32.const 0xe0)) (i32.const 3)))
              (i32.and (i32.shr_u (local.get $word) (i32.const 8)) (i32.const 0xffff))
              (i32.and (local.get $word) (i32.const 1))))
            ;; A distance of 0 wraps around, and so stops too.
            (br_if $stop (i32.ge_u (i32.sub (local.get $distance) (i32.const 1)) (i32.sub (local.get $written) (local.get $first))))
            (local.set $from (i32.sub (local.get $written) (local.get $distance)))
            (br_if $move (i32.ge_u (local.get $distance) (i32.const 8)))
            ;; Byte by byte, since eight would overlap their own output.
            (local.set $at (i32.const 0))
            (loop $bytes
              (i32.store8 (i32.add (local.get $written) (local.get $at)) (i32.load8_u (i32.add (local.get $from) (local.get $at))))
              (br_if $bytes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 1))) (local.get $length))))
            (br $moved))

          (i64.store (local.get $written) (i64.load (local.get $from)))
          (i64.store offset=8 (local.get $written) (i64.load offset=8 (local.get $from)))
          (br_if $moved (i32.le_u (local.get $length) (i32.const 16)))
          (local.set $at (i32.const 16))
          (loop $words
            (i64.store (i32.add (local.get $written) (local.get $at)) (i64.load (i32.add (local.get $from) (local.get $at))))
            (i64.store offset=8 (i32.add (local.get $written) (local.get $at)) (i64.load offset=8 (i32.add (local.get $from) (local.get $at))))
            (br_if $words (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $length)))))
        (local.set $read (local.get $next))
        (local.set $written (i32.add (local.get $written) (local.get $length)))
        (br $tags)))
    (local.get $read)
    (local.get $written)))
