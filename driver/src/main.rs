//! The `etape` command.

mod allocator;

fn main() -> std::process::ExitCode {
    etape::main()
}
