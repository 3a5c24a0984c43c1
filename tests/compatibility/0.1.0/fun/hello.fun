let twice = λf:Int -> Int. λx:Int. f (f x) in
let not = λb:Bool. if b then false else true in
let größe = 42 in
if not false
  then twice (λn:Int. n) größe
  else 0
