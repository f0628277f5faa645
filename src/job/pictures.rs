//! The plane, the landscape, the front and the strips of samples.

use super::{Answered, Host, Job, Memory, Request, Settings, Source, WithSettings};
use moqa_engine::base::Result;
use moqa_engine::pictures::{FrontPicture, Landscape, LandscapeView, Plane, ScoredFile, ShownSamples, Strip};
use moqa_engine::problem::Bits;
use moqa_engine::{Options, SamplerOptions};
use moqa_formats::import::Input;
use moqa_formats::samples;
use moqa_formats::samples::SampleReading;
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct DrawPlane {
    pub of: Request,
    /// States from the user's file of counts.
    pub measured: Vec<Bits>,
}

impl DrawPlane {
    pub fn of(of: Request) -> Self {
        Self { of, measured: Vec::new() }
    }
}

impl Job for DrawPlane {
    const NAME: &'static str = "scatter";
    type Reply = WithSettings<Plane>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let of = self.of.of_the_plane();
        let plane = memory.session(&of.source)?.plane(&of.options, &self.measured, host.monitor)?;
        Ok(memory.settings(&of)?.of(plane))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct DrawLandscape(pub Request, pub LandscapeView);

impl Job for DrawLandscape {
    const NAME: &'static str = "landscape";
    type Reply = WithSettings<Landscape>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let of = self.0.of_the_sum();
        let landscape = memory.session(&of.source)?.landscape(&of.options, &self.1, host.monitor)?;
        Ok(memory.settings(&of)?.of(landscape))
    }
}

/// The Pareto front of a problem without its weights, so that it is found once however they move.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct DrawFront {
    pub source: Source,
    pub is_blind: bool,
}

impl Job for DrawFront {
    const NAME: &'static str = "front";
    type Reply = WithSettings<FrontPicture>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let session = memory.session(&self.source)?;
        let picture = session.front_picture(&Options::default().blind(self.is_blind), host.monitor)?;
        Ok(Settings::of_problem(&session.stated, &self.source).of(picture))
    }
}

/// Samples of the Hamiltonian on show, beside guessing.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SampleShown(pub Request, pub SamplerOptions);

impl Job for SampleShown {
    const NAME: &'static str = "sample shown";
    type Reply = Answered<WithSettings<ShownSamples>>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let of = self.0.of_the_terms();
        let shown = memory.session(&of.source)?.strips(&of.options, self.1, host.monitor)?;
        let settings =
            memory.settings(&of)?.with("reads", &shown.sampler.reads).with("sweeps", &shown.sampler.sweep_count());
        Ok(Answered { of: self.0.clone(), reply: settings.with("sample seed", &shown.sampler.seed).of(shown) })
    }
}

/// Samples of the other formulations.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SampleOthers(pub Request, pub SamplerOptions);

impl Job for SampleOthers {
    const NAME: &'static str = "sample others";
    type Reply = Vec<Strip>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Vec<Strip>> {
        memory.session(&self.0.source)?.other_strips(&self.0.options, self.1, host.monitor)
    }
}

/// A file of counts.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ScoreFile {
    pub source: Source,
    pub file: Input,
    pub reading: SampleReading,
}

impl Job for ScoreFile {
    const NAME: &'static str = "score";
    type Reply = ScoredFile;

    fn run(&self, memory: &Memory, host: Host) -> Result<ScoredFile> {
        let session = memory.session(&self.source)?;
        session.scored_strip(&self.file.name, &samples::read(&self.file, &session, self.reading)?, host.monitor)
    }
}
