//! The `etape` command.

/// The compiler makes and walks millions of small nodes, which this keeps closer together.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    etape::main()
}
