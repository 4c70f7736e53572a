//! A heap of words and its garbage collectors.
