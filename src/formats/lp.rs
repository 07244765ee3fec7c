//! The tree's integer program in CPLEX LP format. Nodes go by number, so none of the user's text gets into it.

use std::fmt::{self, Display, Formatter};

use crate::layout::tree::{Program, Relation, Rule};

pub struct Lp<'a>(pub &'a Program);

impl Display for Lp<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Program { nodes, rows } = self.0;
        writeln!(f, "\\ The least breadth of a tree. x<i> is where node i of the request starts along its level.")?;
        writeln!(f, "Minimize\n objective: breadth\nSubject To\n not_negative: breadth >= 0")?;
        for (number, row) in rows.iter().enumerate() {
            let rule = match row.rule {
                Rule::Separation => "separation",
                Rule::Centring => "centring",
                Rule::Congruence => "congruence",
                Rule::Mirror => "mirror",
                Rule::Extent => "extent",
            };
            write!(f, " {rule}{number}:")?;
            for (variable, coefficient) in row.terms() {
                write!(f, " {coefficient:+} ")?;
                if variable == *nodes { f.write_str("breadth")? } else { write!(f, "x{variable}")? }
            }
            writeln!(f, " {} {}", if row.relation == Relation::Equal { "=" } else { ">=" }, row.bound)?;
        }
        writeln!(f, "General\n breadth")?;
        for node in 0..*nodes {
            writeln!(f, " x{node}")?;
        }
        writeln!(f, "End")
    }
}
