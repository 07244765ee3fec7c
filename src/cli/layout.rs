//! One layout without a server. Its flags are the endpoint's options.

use std::error::Error;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgMatches, Command, value_parser};

use super::output;
use crate::formats::png::{Fonts, Scale};
use crate::formats::read::Source;
use crate::formats::syntax::Syntax;
use crate::pipeline::catalog::{CatalogEntry, Kind};
use crate::pipeline::endpoint::Endpoint;
use crate::pipeline::job::{Format, Job, Wanted};
use crate::pipeline::options::Overrides;
use crate::server::Config;

/// Keeps an endless stream from filling the memory.
const LARGEST: u64 = 1 << 30;

pub fn command(endpoint: &Endpoint) -> Command {
    let formats = PossibleValuesParser::new(endpoint.formats.iter().map(|format| format.name()));
    let path = |name: &'static str| Arg::new(name).value_parser(value_parser!(PathBuf));
    Command::new(endpoint.name)
        .about(endpoint.about.summary)
        .arg(path("file").value_name("FILE").help("The request [default: standard input]"))
        .arg(
            path("output")
                .short('o')
                .long("output")
                .value_name("OUT")
                .help("Where to write [default: standard output]"),
        )
        .arg(
            Arg::new("format")
                .long("format")
                .value_parser(formats)
                .help("What to write [default: by OUT's extension, or json]"),
        )
        .arg(Arg::new("scale").long("scale").value_name("NUMBER").help("For PNG: pixels for each unit [default: 1]"))
        .args(Config::flag("fonts"))
        .arg(
            Arg::new("from")
                .long("from")
                .value_parser(Syntax::names())
                .help("What to read [default: by FILE's extension, or by its content]"),
        )
        .arg(Arg::new("charset").long("charset").value_name("NAME").help("FILE's encoding [default: by its content]"))
        .arg(Arg::new("columns").long("columns").value_name("MEANING:NAME,...").help(
            "What a table's columns mean, such as 'id:Staff No,parent:Boss' or \
                    'levels:Division+Team,label:Name+Title' [default: by their names]",
        ))
        .arg(
            Arg::new("language").long("language").value_name("TAG").help("For RDF: the labels' language [default: en]"),
        )
        .arg(
            Arg::new("relations")
                .long("relations")
                .value_name("NAME,...")
                .help("For RDF and OBO: further relations to draw, such as 'part_of'"),
        )
        .args(endpoint.about.takes_previous.then(|| {
            path("previous").long("previous").value_name("FILE").help("An earlier answer in JSON, to stay near to")
        }))
        .args(endpoint.takes_figure().then(|| {
            path("figure")
                .long("figure")
                .value_name("FILE")
                .help("A PNG, JPEG, SVG or GeoJSON to draw behind the sites")
        }))
        .next_help_heading("Layout options")
        .args(endpoint.catalog.entries.iter().map(flag))
        .arg(
            Arg::new("options")
                .long("options")
                .value_name("JSON")
                .help("Options as an object. They win over the request's, and flags win over them"),
        )
}

/// `nodeGap` becomes `--node-gap`, and is also taken as it is.
fn flag(entry: &CatalogEntry) -> Arg {
    let mut long = String::new();
    for letter in entry.name.chars() {
        if letter.is_ascii_uppercase() {
            long.push('-');
        }
        long.push(letter.to_ascii_lowercase());
    }
    let mut help = entry.description.clone();
    if let Some(default) = &entry.default {
        let default = default.to_string().replace('"', "");
        if default != "[]" {
            help += &format!(" [default: {}]", default.trim_end_matches(".0"));
        }
    }
    let alias = (long != entry.name).then(|| entry.name.clone());
    let flag = Arg::new(entry.name.clone()).long(long).aliases(alias).help(help);
    match &entry.kind {
        Kind::Switch => flag
            .value_name("BOOL")
            .num_args(0..=1)
            .value_parser(["true", "false"])
            .hide_possible_values(true)
            .default_missing_value("true"),
        Kind::Number => flag.value_name("NUMBER").allow_negative_numbers(true),
        Kind::Choice(choices) => flag.value_name("CHOICE").value_parser(PossibleValuesParser::new(choices.clone())),
        Kind::List => flag.value_name("A,B,..."),
        Kind::Point => flag.value_name("X,Y").allow_hyphen_values(true),
        Kind::Pair(_) => flag.value_name("WxH"),
        Kind::Cell => flag.value_name("NUMBER|WxH"),
        Kind::Color => flag.value_name("COLOUR"),
        Kind::Other => flag.value_name("JSON"),
    }
}

pub fn run(endpoint: &Endpoint, matches: &ArgMatches) -> Result<(), Box<dyn Error>> {
    let path =
        |name: &str| matches.get_one::<PathBuf>(name).map(PathBuf::as_path).filter(|&path| path != Path::new("-"));
    let text = |name: &str| matches.get_one::<String>(name).cloned();
    let extension =
        path("output").and_then(Path::extension).map(|extension| extension.to_string_lossy().to_lowercase());
    let format = text("format").or(extension).map_or(Ok(Format::Json), |name| endpoint.format(&name));
    let format = format.map_err(|error| format!("{error}, by OUT's extension or with --format"))?;
    let mut overrides = Overrides::default();
    overrides.json = text("options");
    for entry in &endpoint.catalog.entries {
        if let Some(value) = text(&entry.name) {
            overrides.set(entry.name.clone(), value);
        }
    }

    let body = read(path("file"))?;
    let by_name = || Syntax::of_file_name(path("file")?.file_name()?.to_str()?);
    let syntax = text("from").map(|name| Syntax::named(&name)).transpose()?.or_else(by_name);
    let mut previous = None;
    if endpoint.about.takes_previous
        && let Some(file) = path("previous")
    {
        previous = Some(read(Some(file))?);
    }
    let mut figure = None;
    if endpoint.takes_figure()
        && let Some(file) = path("figure")
    {
        figure = Some(read(Some(file))?);
    }
    let source = Source {
        figure,
        syntax,
        charset: text("charset"),
        columns: text("columns"),
        language: text("language"),
        relations: text("relations"),
        may_have_lost_lines: false,
        previous,
        most_bytes: LARGEST as usize,
    };
    let job = Job {
        body,
        source,
        overrides,
        wanted: Wanted::Only(format),
        scale: text("scale").map(|scale| Scale::parse(&scale)).transpose()?,
        fonts: Arc::new(Fonts::new(matches.get_one::<PathBuf>("fonts").cloned())),
        arrival: Instant::now(),
        max_time: Duration::MAX,
        cancelled: Arc::default(),
    };
    let answer = endpoint.run(job)?;
    for warning in &answer.warnings {
        output::report("warning", &warning.message);
    }
    Ok(output::write(path("output"), &answer.bytes)?)
}

fn read(file: Option<&Path>) -> Result<Vec<u8>, String> {
    let mut body = Vec::new();
    let mut read_from = |source: &mut dyn Read| source.take(LARGEST + 1).read_to_end(&mut body);
    let length = match file {
        Some(file) => std::fs::File::open(file).and_then(|mut file| read_from(&mut file)),
        None => read_from(&mut io::stdin()),
    };
    let name = file.map_or("standard input".into(), Path::to_string_lossy);
    match length.map_err(|error| format!("cannot read {name}: {error}"))? as u64 {
        0..=LARGEST => Ok(body),
        _ => Err(format!("{name} is over 1 GiB; split it into smaller drawings")),
    }
}
