//! What subgraphs mean: clusters become groups, and a `rank` becomes an option about levels.

use foldhash::{HashMap, HashSet};
use serde_json::Value;

use super::attributes::Attributes;
use super::graph::Root;
use super::labels::Names;
use super::look::LIGHT_GREY;
use super::parsed::{Parsed, Subgraph};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::FormatOption;
use crate::formats::reading::notes::Note;
use crate::model::colors::{Color, Colors};
use crate::model::group::Group;
use crate::model::id::Id;
use crate::support::error::Error;
use crate::support::limits;

const TRANSPARENT: Color = Color::new([0; 4]);

pub fn add_ranks(parsed: &Parsed, root: &Root, builder: &mut Builder) -> Result<(), Error> {
    /// What an id takes as an option, besides its text.
    const BYTES_PER_ID: usize = 16;
    let mut same_level: Vec<Value> = Vec::new();
    let mut first_level: Vec<Value> = Vec::new();
    let mut last_level: Vec<Value> = Vec::new();
    for subgraph in &parsed.subgraphs {
        if subgraph.attributes.get("ordering") != root.attributes.get("ordering") {
            subgraph.attributes.not_honoured("ordering", Note::Constraints, &mut builder.notes);
        }
        // dot looks at a cluster's own `rank` only in its newer way of ranking.
        let is_ignored = subgraph.is_cluster() && !root.attributes.is_true("newrank");
        let Some(rank) = subgraph.attributes.get("rank") else { continue };
        if is_ignored {
            continue;
        }
        if !root.content.has_structure() {
            builder.notes.add(Note::Constraints, "rank");
            continue;
        }
        let mut ids = Vec::new();
        for node in parsed.mentions.nodes_in(&subgraph.mentions()) {
            builder.spend_text(builder.nodes[node].id.as_str().len() + BYTES_PER_ID, subgraph.at)?;
            ids.push(Value::from(builder.nodes[node].id.as_str()));
        }
        match rank {
            "same" => same_level.push(ids.into()),
            "min" | "source" => first_level.extend(ids),
            "max" | "sink" => last_level.extend(ids),
            _ => subgraph.attributes.not_honoured("rank", Note::Constraints, &mut builder.notes),
        }
    }
    for (option, list) in [("sameLevel", same_level), ("firstLevel", first_level), ("lastLevel", last_level)] {
        if !list.is_empty() {
            builder.document.format_options.push(FormatOption::new(option, list));
        }
    }
    Ok(())
}

/// Which cluster holds which. Clusters go by their numbers among the subgraphs.
struct ClusterTree {
    /// In the order of the text, so each comes after its parent.
    clusters: Vec<usize>,
    parents: HashMap<usize, usize>,
    cluster_of_node: Vec<Option<usize>>,
}

impl ClusterTree {
    /// A node stays in the first cluster that mentions it, unless one within that does too.
    fn of(parsed: &Parsed, node_count: usize) -> Self {
        struct Brace {
            at: usize,
            /// How many mentions of nodes come before it.
            mention: usize,
            cluster: usize,
            opens: bool,
        }
        let mut braces = Vec::new();
        for (cluster, subgraph) in parsed.subgraphs.iter().enumerate().filter(|(_, subgraph)| subgraph.is_cluster()) {
            for body in &subgraph.bodies {
                braces.push(Brace { at: body.bytes.start, mention: body.mentions.start, cluster, opens: true });
                braces.push(Brace { at: body.bytes.end, mention: body.mentions.end, cluster, opens: false });
            }
        }
        braces.sort_unstable_by_key(|brace| brace.at);

        let mut nesting =
            Self { clusters: Vec::new(), parents: HashMap::default(), cluster_of_node: vec![None; node_count] };
        let mut open: Vec<usize> = Vec::new();
        let mut is_open = vec![false; parsed.subgraphs.len()];
        let mut next_mention = 0;
        for brace in braces {
            if let Some(&innermost) = open.last() {
                for mention in next_mention..brace.mention {
                    let cluster = &mut nesting.cluster_of_node[parsed.mentions.node(mention)];
                    if cluster.is_none_or(|earlier| is_open[earlier]) {
                        *cluster = Some(innermost);
                    }
                }
            }
            next_mention = brace.mention;
            is_open[brace.cluster] = brace.opens;
            if !brace.opens {
                open.pop();
                continue;
            }
            if brace.at == parsed.subgraphs[brace.cluster].at {
                nesting.clusters.push(brace.cluster);
                nesting.parents.extend(open.last().map(|&parent| (brace.cluster, parent)));
            }
            open.push(brace.cluster);
        }
        nesting
    }

    /// As in Graphviz, a cluster with no node in it is not drawn.
    fn drawn_clusters(&self) -> HashSet<usize> {
        let mut drawn: HashSet<usize> = self.cluster_of_node.iter().flatten().copied().collect();
        for cluster in self.clusters.iter().rev() {
            if drawn.contains(cluster) {
                drawn.extend(self.parents.get(cluster));
            }
        }
        drawn
    }
}

pub fn add_clusters(parsed: &Parsed, root: &Root, builder: &mut Builder) -> Result<(), Error> {
    let nesting = ClusterTree::of(parsed, builder.nodes.len());
    if !root.content.has_structure() {
        for &cluster in &nesting.clusters {
            builder.notes.add(Note::Groups, parsed.subgraphs[cluster].name.as_deref().unwrap_or("cluster"));
        }
        return Ok(());
    }
    let drawn = nesting.drawn_clusters();
    let mut ids: HashMap<usize, Id> = HashMap::default();
    let mut taken: HashSet<&str> = HashSet::default();
    let mut groups = Vec::new();
    for (number, cluster) in nesting.clusters.iter().enumerate() {
        let subgraph = &parsed.subgraphs[*cluster];
        // DOT lets a node, or a cluster elsewhere, have the same name.
        let id: Id = match subgraph.name.as_deref() {
            Some(name) if builder.find(&name.into()).is_none() && taken.insert(name) => name.into(),
            name => format!("{}#{number}", name.unwrap_or("cluster")).into(),
        };
        if drawn.contains(cluster) {
            builder.check(groups.len() + 1, limits::GROUPS, "clusters", subgraph.at)?;
            let parent_id = nesting.parents.get(cluster).map(|parent| ids[parent].clone());
            builder.spend_text(parent_id.as_ref().map_or(0, |id| id.as_str().len()), subgraph.at)?;
            groups.push(Group { parent_id, ..group(id.clone(), subgraph, builder)? });
            ids.insert(*cluster, id);
        }
    }
    for (node, cluster) in nesting.cluster_of_node.iter().enumerate() {
        let Some(cluster) = cluster else { continue };
        builder.spend_text(ids[cluster].as_str().len(), parsed.subgraphs[*cluster].at)?;
        builder.spend_extras(1)?;
        builder.nodes[node].extras.parent_id = Some(ids[cluster].clone());
    }
    builder.document.graph.extras.groups = Some(groups);
    Ok(())
}

fn group(id: Id, cluster: &Subgraph, builder: &mut Builder) -> Result<Group, Error> {
    let attributes: &Attributes = &cluster.attributes;
    let names = Names { graph: Some(cluster.name.as_deref().unwrap_or_default()), ..Names::default() };
    attributes.spend(builder, names, cluster.at)?;
    let notes = &mut builder.notes;
    let context = attributes.context(names, notes);
    let styles = attributes.styles(notes);
    let label = attributes.text("label", context, notes);
    let context = context.with_label(label.text.as_deref());

    let has_border = attributes.number("peripheries", notes) != Some(0.0) && styles.stroke_width != Some(0.0);
    let mut first_color = |names: &[&str]| names.iter().find_map(|name| attributes.color(name, notes));
    let mut colors = Colors { text: first_color(&["fontcolor"]), ..Colors::default() };
    colors.fill = if styles.is_filled {
        first_color(&["fillcolor", "color", "bgcolor"]).or(Some(LIGHT_GREY))
    } else {
        first_color(&["bgcolor"])
    };
    if has_border {
        colors.stroke = first_color(&["pencolor", "color"]);
    } else {
        // It only keeps its members together, so it does not get our pale ground either.
        colors.stroke = Some(TRANSPARENT);
        colors.fill = colors.fill.or(Some(TRANSPARENT));
    }
    Ok(Group {
        class: attributes.class(&styles),
        colors: colors.unless_empty(),
        font_size: attributes.font_size("fontsize", notes),
        stroke_width: styles.stroke_width,
        tooltip: attributes.tooltip(&["tooltip"], context),
        href: attributes.href(&["href", "URL"], context),
        label: label.text,
        markup: label.markup,
        ..Group::new(id)
    })
}
