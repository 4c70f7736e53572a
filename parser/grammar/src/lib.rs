//! Reads SableCC 3 grammars, builds their LALR(1) tables and parses with them.
