//! A compiler that you can stop at any stage.
