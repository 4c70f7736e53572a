//! The command with the system's allocator, which valgrind can watch.

use std::alloc::System;

use etape_memory::Allocator;

#[global_allocator]
static ALLOCATOR: Allocator<System> = Allocator::new(System);

fn main() -> std::process::ExitCode {
    etape::main()
}
