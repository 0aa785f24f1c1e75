//! `serve`: the web explorer.

use clap::Subcommand;

use crate::{Exit, Result};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Start the web explorer
    Serve {
        /// The port; 0 takes any free one
        #[arg(long, default_value_t = 8080)]
        port: u16,
        /// The address to listen on. The server has no login, so take care with any but loopback
        #[arg(long, default_value = "127.0.0.1")]
        host: std::net::IpAddr,
        /// Also answer requests addressed to this name (repeatable)
        #[arg(long, value_name = "NAME")]
        allow_host: Vec<String>,
    },
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Serve { port, host, allow_host } => {
            crate::server::serve((host, port).into(), allow_host).map(|()| Exit::Answer)
        }
    }
}
