//! Name resolution, type inference and class checks.
