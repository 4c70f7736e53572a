//! The `etape` command.

use etape_memory::Allocator;
use mimalloc::MiMalloc;

/// The compiler makes and walks millions of small nodes, which mimalloc keeps closer together.
#[global_allocator]
static ALLOCATOR: Allocator<MiMalloc> = Allocator::new(MiMalloc);

fn main() -> std::process::ExitCode {
    etape::main()
}
