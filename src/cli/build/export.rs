//! The roadmap's graph, for other programs.

use std::io::{self, Write};

use petgraph::dot::{Config, Dot};
use petgraph::graph::{EdgeReference, NodeIndex};
use pianomover::{FreeCell, Roadmap};

use crate::cli::text::escaped;

pub struct Graph<'a> {
    pub name: &'a str,
    pub coordinates: &'a [String],
    pub roadmap: &'a Roadmap,
}

impl Graph<'_> {
    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let edge = |_, edge: EdgeReference<f64>| format!("length=\"{:?}\"", edge.weight());
        let node = |_, (_, cell): (NodeIndex, &FreeCell)| {
            let sample: Vec<String> = cell.sample.iter().map(|value| format!("{value:?}")).collect();
            format!("component={}, sample=\"{}\"", cell.component, sample.join(","))
        };
        let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
        writeln!(out, "graph roadmap {{")?;
        writeln!(out, "    label=\"{}\";", dot_text(self.name))?;
        writeln!(out, "    coordinates=\"{}\";", dot_text(&self.coordinates.join(",")))?;
        writeln!(out, "{:?}}}", Dot::with_attr_getters(self.roadmap, &config, &edge, &node))
    }

    pub fn write_graphml(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
        let mut key = |id: &str, owner: &str, name: &str, kind: &str| {
            writeln!(
                out,
                r#"  <key id="{id}" for="{owner}" attr.name="{}" attr.type="{kind}"/>"#,
                xml_text(name)
            )
        };
        key("name", "graph", "name", "string")?;
        key("component", "node", "component", "long")?;
        for (axis, name) in self.coordinates.iter().enumerate() {
            key(&format!("s{axis}"), "node", &format!("sample_{name}"), "double")?;
        }
        key("length", "edge", "length", "double")?;

        writeln!(out, r#"  <graph id="roadmap" edgedefault="undirected">"#)?;
        writeln!(out, r#"    <data key="name">{}</data>"#, xml_text(self.name))?;
        for (index, cell) in self.roadmap.node_weights().enumerate() {
            write!(out, r#"    <node id="n{index}"><data key="component">{}</data>"#, cell.component)?;
            for (axis, value) in cell.sample.iter().enumerate() {
                write!(out, r#"<data key="s{axis}">{value:?}</data>"#)?;
            }
            writeln!(out, "</node>")?;
        }
        for edge in self.roadmap.raw_edges() {
            let (from, to, length) = (edge.source().index(), edge.target().index(), edge.weight);
            write!(out, r#"    <edge source="n{from}" target="n{to}">"#)?;
            writeln!(out, r#"<data key="length">{length:?}</data></edge>"#)?;
        }
        writeln!(out, "  </graph>\n</graphml>")
    }
}

/// Graphviz expands backslashes and entities in a label.
fn dot_text(name: &str) -> String {
    escaped(name).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

fn xml_text(name: &str) -> String {
    quick_xml::escape::escape(escaped(name).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")).into_owned()
}
