//! A Hamiltonian as arrays and as files. An array is its bytes, in the machine's order, for `numpy.frombuffer`.

use super::file::File;
use super::thread::interruptibly;
use super::{Reply, Texts, plot, raised, reply};
use crate::Options;
use crate::answer::Answer;
use crate::call::{Call, Command, FileOptions, Flags, schedule};
use crate::state::State;
use moqa_engine::base::options::Configurable;
use moqa_engine::base::{Error as EngineError, Named, limits};
use moqa_engine::problem::Problem as Stated;
use moqa_engine::{Gate, Hamiltonian, ParityNetwork, Session};
use moqa_formats::export::CircuitOptions;
use moqa_formats::import::Input;
use moqa_formats::{json, samples, term_list};
use pyo3::prelude::*;
use std::sync::Arc;

#[pyclass(frozen, module = "moqa._engine")]
pub struct Terms {
    pub hamiltonian: Hamiltonian,
    /// Those that made it. A term list that was read back has none, unless it was saved with its source.
    pub options: Option<Options>,
}

/// For each gate of a layer: the control, or −1 for a rotation, and the target, as `i16`; and its coefficient as `f64`.
type LayerArrays = (Vec<u8>, Vec<u8>);

type Circuit = (Vec<LayerArrays>, Vec<Vec<usize>>, Vec<f64>);

impl Terms {
    /// The same terms with their problem, and with the result of `source` if that is known.
    pub fn of_problem(&self, problem: Arc<Stated>, source: Option<(Texts, String)>) -> PyResult<Self> {
        let (metadata, in_bits) = (&self.hamiltonian.metadata, problem.in_bits());
        let names = in_bits.as_ref().unwrap_or(&problem).qubit_names().zip(metadata.variables.as_ref());
        let has_no_extra_qubits = metadata.provenance.parameters.powers.is_some();
        let fits = problem.qubits() == metadata.qubits || (problem.qubits() < metadata.qubits && !has_no_extra_qubits);
        if !fits || names.is_some_and(|(own, listed)| !listed.starts_with(&own)) {
            return Err(super::Error::new_err(
                "these terms are on other qubits than this problem has; give the problem that they were made from",
            ));
        }
        let options = source.map(|(flags, calibration)| {
            let mut options = Flags(flags).configure(Options::default())?;
            options.calibration = json::parse(&calibration)?;
            Ok(options)
        });
        Ok(Self {
            hamiltonian: Hamiltonian { stated: problem, ..self.hamiltonian.clone() },
            options: options.transpose().map_err(raised)?,
        })
    }

    fn options(&self) -> PyResult<&Options> {
        let reason = "this term list does not hold the options that made it; expand its problem again, and keep that with save()";
        self.options.as_ref().ok_or_else(|| super::Error::new_err(reason))
    }
}

#[pymethods]
impl Terms {
    /// Also returns the JSON of its source, if it was saved with one.
    #[staticmethod]
    fn load(py: Python, file: File) -> PyResult<(Self, Option<String>)> {
        interruptibly(py, move |_| {
            let Input { name, bytes } = file.input(|_| limits::WRITTEN_FILE_BYTES)?;
            let text = String::from_utf8_lossy(&bytes);
            let placed = |error: EngineError| if name.is_empty() { error } else { error.at(&name) };
            let (hamiltonian, source) = term_list::read(text.trim_start_matches('\u{feff}')).map_err(placed)?;
            Ok((Self { hamiltonian, options: None }, source.map(String::from)))
        })
    }

    /// The flags that made it, and as JSON what the user's own samples have calibrated.
    fn source(&self) -> Option<(Texts, String)> {
        let options = self.options.as_ref()?;
        Some((
            options.texts().into_iter().map(|(name, text)| (name.into(), text)).collect(),
            json::line(&options.calibration),
        ))
    }

    fn header(&self) -> String {
        self.hamiltonian.header()
    }

    /// `simulate` or `sample`, on these very terms.
    fn run(&self, py: Python, command: String, flags: Texts) -> PyResult<Reply> {
        let list = self.hamiltonian.clone();
        interruptibly(py, move |observer| {
            let (call, session) =
                (Call::new(Command::from_name(&command)?, &Flags(flags))?, Session::new(list.stated.clone()));
            let answer = observer.watch(|monitor| match call.command {
                Command::Simulate => session.simulate_terms(&list, &call.algorithm, monitor).map(Answer::Simulation),
                _ => session.sample_terms(&list, &call.options, call.sampler, monitor).map(Answer::Sampling),
            })?;
            Ok(reply(&answer, &list.stated))
        })
    }

    fn plot(&self, py: Python, name: String, shots: Option<(File, Texts)>) -> PyResult<String> {
        let (list, options) = (self.hamiltonian.clone(), self.options()?.clone());
        interruptibly(py, move |observer| {
            let (name, shots) = (plot::Name::from_name(&name)?, shots.map(File::samples).transpose()?);
            observer.watch(|monitor| {
                plot::draw(name, &list.stated, Some((&options, &list.metadata.provenance)), shots, monitor)
            })
        })
    }

    /// The number of terms, and the most qubits in one.
    fn size(&self) -> (usize, usize) {
        (self.hamiltonian.metadata.count, self.hamiltonian.metadata.locality)
    }

    /// How many qubits each term has, and all of those, as `u16`; and the coefficients as `f64`.
    fn arrays(&self, py: Python) -> PyResult<(Vec<u8>, Vec<u8>, Vec<u8>)> {
        let hamiltonian = self.hamiltonian.clone();
        interruptibly(py, move |_| {
            let (mut weights, mut all_qubits, mut coefficients) = (Vec::new(), Vec::new(), Vec::new());
            hamiltonian.visit(0..hamiltonian.metadata.count, |qubits, coefficient| {
                weights.extend((qubits.len() as u16).to_ne_bytes());
                qubits.iter().for_each(|qubit| all_qubits.extend(qubit.to_ne_bytes()));
                coefficients.extend(coefficient.to_ne_bytes());
            });
            Ok((weights, all_qubits, coefficients))
        })
    }

    /// The start and the angles of QAOA, as JSON.
    fn angles(&self, py: Python, flags: Texts) -> PyResult<String> {
        let list = self.hamiltonian.clone();
        interruptibly(py, move |observer| {
            Ok(json::line(&observer.watch(|monitor| schedule(&list, &Flags(flags), monitor))?))
        })
    }

    /// The cost layers of the normalised terms, the qubit on each wire before and after each of them, and each qubit's
    /// chance of a 1 at the start.
    fn circuit(&self, py: Python, flags: Texts) -> PyResult<Circuit> {
        let options = Flags(flags).configure(CircuitOptions::default()).map_err(raised)?;
        let (list, layers) = (self.hamiltonian.clone().normalized(), options.layers.unwrap_or(1));
        interruptibly(py, move |observer| {
            let network = observer.watch(|monitor| ParityNetwork::new(&list.terms, options.topology, monitor))?;
            let arrays = |index: usize| {
                let (mut layer, mut wires, mut coefficients) = (network.layer(index), Vec::new(), Vec::new());
                let mut push = |gate| {
                    let (control, target, coefficient) = match gate {
                        Gate::Cnot { control, target } => (control as i16, target as i16, 0.0),
                        Gate::Rotation { wire, coefficient } => (-1, wire as i16, coefficient / list.metadata.scale),
                    };
                    wires.extend([control, target].into_iter().flat_map(i16::to_ne_bytes));
                    coefficients.extend(f64::to_ne_bytes(coefficient));
                };
                while layer.advance(&mut push) {}
                (wires, coefficients)
            };
            let all = (0..layers).map(|index| observer.watch(|_| Ok(arrays(index)))).collect::<Result<_, _>>()?;
            let start = observer.watch(|monitor| list.cost(options.start(false), monitor))?.start();
            Ok((all, (0..=layers).map(|layers| network.qubits_after(layers)).collect(), start))
        })
    }

    fn export(&self, py: Python, flags: Texts) -> PyResult<Vec<u8>> {
        let (list, options) =
            (self.hamiltonian.clone(), Flags(flags).configure(FileOptions::default()).map_err(raised)?);
        interruptibly(py, move |observer| {
            observer.watch(|monitor| {
                let (mut export, mut file, mut chunk) = (options.export(&list, monitor)?, Vec::new(), Vec::new());
                while !monitor.is_cancelled() && export.fill(&mut chunk) {
                    file.append(&mut chunk);
                }
                Ok(file)
            })
        })
    }

    fn recalibrated(&self, py: Python, file: File, flags: Texts) -> PyResult<Self> {
        let list = crate::Hamiltonian(self.hamiltonian.clone(), self.options()?.clone());
        interruptibly(py, move |observer| {
            let (input, reading) = File::samples((file, flags))?;
            let samples = samples::read(&input, &Session::new(list.0.stated.clone()), reading)?;
            list.recalibrate(&samples, observer)
                .map(|crate::Hamiltonian(hamiltonian, options)| Self { hamiltonian, options: Some(options) })
        })
    }

    fn link(&self, py: Python) -> PyResult<String> {
        if self.options()?.calibration.is_some() {
            return Err(super::Error::new_err(
                "a link cannot hold what your own samples have calibrated; export the terms instead",
            ));
        }
        let state = py.detach(|| State::of_problem(&self.hamiltonian.stated)).map_err(raised)?;
        Ok(state.with_hamiltonian(self.options()?, &self.hamiltonian.metadata.provenance).to_link())
    }
}
