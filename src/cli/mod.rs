//! The `haichi` binary: the service, one layout, or the OpenAPI document. Not part of the library's API.

mod layout;
mod output;

use std::error::Error;
use std::process::ExitCode;

use clap::{ArgMatches, Args, Command, FromArgMatches};

use crate::pipeline::endpoint::ENDPOINTS;
use crate::server::{self, Config};

/// Runs the command on this process's command line.
pub fn main() -> ExitCode {
    match run(&command().get_matches()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::report("error", &error);
            ExitCode::FAILURE
        }
    }
}

fn command() -> Command {
    Config::augment_args(Command::new("haichi"))
        .version(env!("CARGO_PKG_VERSION"))
        .about("Diagram layout over HTTP and on the command line. With no command, it serves.")
        .args_conflicts_with_subcommands(true)
        .subcommand(Config::augment_args(Command::new("serve")).about("Serve the layouts over HTTP"))
        .subcommands(ENDPOINTS.iter().map(layout::command))
        .subcommand(Command::new("health").about("Exit 0 if the service is ready").args(Config::flag("listen")))
        .subcommand(Command::new("openapi").about("Print the OpenAPI document"))
}

fn run(matches: &ArgMatches) -> Result<(), Box<dyn Error>> {
    let (name, matches) = matches.subcommand().unwrap_or(("serve", matches));
    match ENDPOINTS.iter().find(|endpoint| endpoint.name == name) {
        Some(endpoint) => layout::run(endpoint, matches),
        None if name == "health" => {
            Ok(server::health::check(matches.get_one::<String>("listen").map_or("", String::as_str))?)
        }
        None if name == "openapi" => Ok(output::write(None, server::openapi::document().as_bytes())?),
        None => Ok(server::run(Config::from_arg_matches(matches)?)?),
    }
}
