//! The abstract syntax that all languages of etape share, and its typed form.
