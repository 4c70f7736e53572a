//! The texts of the libraries that lie beside the grammars.

/// The modules of ML's library, each as its name and its text. A module may use those before it.
/// Typed stage files hold these positions, so a new one goes last.
pub const ML_LIBRARY: &[(&str, &str)] = &[
    ("Stdlib", include_str!("../languages/ml/library/stdlib.ml")),
    ("Char", include_str!("../languages/ml/library/char.ml")),
    ("List", include_str!("../languages/ml/library/list.ml")),
    ("Array", include_str!("../languages/ml/library/array.ml")),
    ("Bytes", include_str!("../languages/ml/library/bytes.ml")),
    ("String", include_str!("../languages/ml/library/string.ml")),
    ("Buffer", include_str!("../languages/ml/library/buffer.ml")),
    ("Hashtbl", include_str!("../languages/ml/library/hashtbl.ml")),
    ("Queue", include_str!("../languages/ml/library/queue.ml")),
    ("Stack", include_str!("../languages/ml/library/stack.ml")),
    ("Option", include_str!("../languages/ml/library/option.ml")),
    ("Result", include_str!("../languages/ml/library/result.ml")),
    ("Int", include_str!("../languages/ml/library/int.ml")),
    ("Float", include_str!("../languages/ml/library/float.ml")),
    ("Fun", include_str!("../languages/ml/library/fun.ml")),
    ("Printf", include_str!("../languages/ml/library/printf.ml")),
    ("Random", include_str!("../languages/ml/library/random.ml")),
    ("Gc", include_str!("../languages/ml/library/gc.ml")),
    ("Sys", include_str!("../languages/ml/library/sys.ml")),
];
