//! Compiles the typed tree to bytecode.
