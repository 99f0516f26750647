//! The `orthopipe` command.

fn main() -> std::process::ExitCode {
    orthopipe::cli::main()
}
