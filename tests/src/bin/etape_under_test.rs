fn main() -> std::process::ExitCode {
    etape::main()
}
