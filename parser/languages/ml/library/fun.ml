external id : 'a -> 'a = "identity"
let const x _ = x
let flip f x y = f y x
let negate holds x = not (holds x)
