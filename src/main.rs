//! The `haichi` binary.

fn main() -> std::process::ExitCode {
    haichi::cli::main()
}
