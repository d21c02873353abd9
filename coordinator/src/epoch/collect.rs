//! Brings the shards' answers to the disk.

use hgmis_algorithms::{Placement, Report, ShardId};
use hgmis_proto::{
    Malformed,
    fleet::{command::Kind as Command, event::Kind as Event},
    store::AnswerPiece,
};
use tokio::sync::mpsc;
use tracing::info;

use super::crew::{Crew, out_of_turn};
use crate::{fleet::News, setback::Setback};

/// Stores the shards' answers and then the report. It asks one shard after another, so that the
/// pieces come in their order and none has to wait in memory.
pub async fn collect(
    crew: &Crew,
    news: &mut mpsc::Receiver<News>,
    report: &Report,
) -> Result<(), Setback> {
    info!(job = %crew.entry.id, "storing the result");
    let report_json =
        serde_json::to_string(report).map_err(|error| Setback::Failed(error.to_string()))?;
    let (sender, writing) = crew.write_behind(|store, id, pieces| store.save_answer(id, pieces));
    let fetching = async move {
        for shard in 0..crew.job.shards {
            fetch(crew, news, shard, &sender).await?;
        }
        sender.send(AnswerPiece { report_json, ..AnswerPiece::default() }).await.ok();
        Ok(())
    };
    tokio::try_join!(writing, fetching).map(drop)
}

async fn fetch(
    crew: &Crew,
    news: &mut mpsc::Receiver<News>,
    shard: u32,
    pieces: &mpsc::Sender<AnswerPiece>,
) -> Result<(), Setback> {
    crew.send(shard, Command::Collect(shard)).await?;
    let vertices = crew.job.owned_by(ShardId(shard)).len();
    let expected = (vertices.div_ceil(8), vertices * size_of::<Placement>());
    let (mut members, mut placements, mut waves) = (0, 0, 0);
    while members <= expected.0 && placements <= expected.1 && waves <= vertices {
        match crew.hear(news).await? {
            (_, Event::Answer(piece)) if piece == AnswerPiece::default() => break,
            (_, Event::Answer(piece)) if piece.report_json.is_empty() => {
                members += piece.members.len();
                placements += piece.placements.len();
                waves += piece.waves.len();
                pieces.send(piece).await.ok();
            }
            _ => return Err(out_of_turn()),
        }
    }
    let expected_waves = if crew.job.options.waves { vertices } else { 0 };
    if (members, waves) != (expected.0, expected_waves) || ![0, expected.1].contains(&placements) {
        return Err(Malformed(format!("the answer of shard {shard} has the wrong length")).into());
    }
    Ok(())
}
