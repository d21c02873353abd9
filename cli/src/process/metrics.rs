//! What each server shows at `/metrics`. Dashboards rely on these names.

use hgmis_coordinator::{Census, Coordinator};
use hgmis_node::Node;
use hgmis_transport::Metrics;

pub fn coordinator(coordinator: &Coordinator, page: &mut Metrics) {
    let Census { nodes, joins, jobs, restarts, .. } = coordinator.census();
    page.gauge("hgmis_nodes", "Nodes in the fleet.", nodes);
    page.counter("hgmis_node_joins_total", "Times that a node has joined.", joins);
    let jobs = jobs.into_iter().map(|(state, count)| (state.word(), count));
    page.gauges("hgmis_jobs", "Stored jobs.", "state", jobs);
    page.counter("hgmis_job_restarts_total", "Times that a job has started again.", restarts);
}

pub fn node(node: &Node, page: &mut Metrics) {
    let (joined, sent) = (u8::from(*node.joined().borrow()), node.bytes_sent());
    page.gauge("hgmis_node_joined", "Whether the node is in the fleet.", joined);
    page.counter("hgmis_node_sent_bytes_total", "Bytes of frames sent to other nodes.", sent);
}
