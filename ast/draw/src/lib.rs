//! Prints tables and draws trees and graphs.
