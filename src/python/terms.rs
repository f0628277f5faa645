//! A Hamiltonian as arrays and as files. An array is its bytes, in the machine's order, for `numpy.frombuffer`.

use super::file::File;
use super::thread::interruptibly;
use super::{Texts, raised};
use crate::Options;
use crate::call::{FileOptions, Flags, schedule};
use crate::state::State;
use moqa_engine::report::keys;
use moqa_engine::{Gate, Hamiltonian, ParityNetwork, Session};
use moqa_formats::export::CircuitOptions;
use moqa_formats::samples::SampleReading;
use moqa_formats::{json, samples};
use pyo3::prelude::*;

#[pyclass(frozen, module = "moqa._engine")]
pub struct Terms {
    pub hamiltonian: Hamiltonian,
    pub options: Options,
}

/// For each gate of a layer: the control, or −1 for a rotation, and the target, as `i16`; and its coefficient as `f64`.
type LayerArrays = (Vec<u8>, Vec<u8>);

type Circuit = (Vec<LayerArrays>, Vec<Vec<usize>>, Vec<f64>);

#[pymethods]
impl Terms {
    fn header(&self) -> String {
        json::line(&keys::header(&self.hamiltonian))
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

    /// As JSON.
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
        let list = crate::Hamiltonian(self.hamiltonian.clone(), self.options.clone());
        interruptibly(py, move |observer| {
            let (session, reading) =
                (Session::new(list.0.stated.clone()), Flags(flags).configure(SampleReading::default())?);
            let samples = samples::read(&file.input(samples::SIZE_LIMIT)?, &session, reading)?;
            list.recalibrate(&samples, observer)
                .map(|crate::Hamiltonian(hamiltonian, options)| Self { hamiltonian, options })
        })
    }

    fn link(&self, py: Python) -> PyResult<String> {
        if self.options.calibration.is_some() {
            return Err(super::Error::new_err(
                "a link cannot hold what your own samples have calibrated; export the terms instead",
            ));
        }
        let state = py.detach(|| State::of_problem(&self.hamiltonian.stated)).map_err(raised)?;
        Ok(state.with_hamiltonian(&self.options, &self.hamiltonian.metadata.provenance).to_link())
    }
}
