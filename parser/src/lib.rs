//! The source languages of etape: from text to tokens to the shared syntax tree.
