//! Lists of members in memory.

use super::Builder;
use crate::read::{Context, Fault, Loaded, graph};
use crate::{Lists, NameList};

pub(in crate::read) fn read(lists: &Lists, context: &mut Context) -> Result<Loaded, Fault> {
    if lists.names.as_ref().is_some_and(|names| names.len() != lists.ends.len()) {
        return Err(malformed());
    }
    let (is_transposed, is_graph) = (context.options.transpose, context.options.graph);
    let mut builder = Builder::new(context);
    for name in lists.vertices.iter() {
        match is_transposed {
            true => builder.hyperedge(name),
            false => builder.vertex(name),
        }?;
    }
    let (mut start, mut digits) = (0, itoa::Buffer::new());
    for (place, &end) in lists.ends.iter().enumerate() {
        let members = lists.members.get(start..end).ok_or_else(malformed)?;
        start = end;
        let name = lists.names.as_ref().map_or_else(|| digits.format(place), |names| &names[place]);
        if lists.are_edges {
            add_edge(members, &lists.vertices, &mut builder)?;
        } else if is_transposed {
            builder.vertex(name)?;
            for &member in members {
                let hyperedge = builder.hyperedge(name_of(member, &lists.vertices)?)?;
                builder.pin(hyperedge, name)?;
            }
        } else {
            // In a graph, a list's name is a vertex even if no list has it.
            if is_graph {
                builder.vertex(name)?;
            }
            let hyperedge = match lists.names.is_some() || is_graph {
                true => builder.hyperedge(name),
                false => builder.unnamed_hyperedge(),
            }?;
            add_pins(hyperedge, members, &lists.vertices, &mut builder)?;
        }
    }
    let mut loaded = builder.finish()?;
    if lists.are_edges {
        graph::drop_repeats(&mut loaded.hypergraph, context)?;
    }
    Ok(loaded)
}

fn add_edge(ends: &[u32], vertices: &NameList, builder: &mut Builder) -> Result<(), Fault> {
    let ends = match *ends {
        [a, b] if a != b => ends,
        [_, _] if builder.context.keeps_loop(None) => &ends[..1],
        [_, _] => return Ok(()),
        _ => return Err(Fault::new(format!("an edge has two ends, not {}", ends.len()))),
    };
    add_pins(builder.unnamed_hyperedge()?, ends, vertices, builder)
}

fn add_pins(
    hyperedge: u32,
    members: &[u32],
    vertices: &NameList,
    builder: &mut Builder,
) -> Result<(), Fault> {
    members.iter().try_for_each(|&v| builder.pin(hyperedge, name_of(v, vertices)?).map(drop))
}

fn name_of(member: u32, vertices: &NameList) -> Result<&str, Fault> {
    vertices.get(member as usize).ok_or_else(malformed)
}

fn malformed() -> Fault {
    Fault::new("the lists' members, ends and names do not add up")
}
