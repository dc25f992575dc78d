//! Having Cranelift compile the IR, and keeping track of what it has compiled.

use std::cmp::Ordering;

use cranelift_codegen::ir::{FuncRef, Function, Signature};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, default_libcall_names};

use rungs_vm::internal::{Code, Pc, Reg, VmState};
use rungs_vm::{Error, ErrorKind, Result};
use rustc_hash::FxHashMap;

use crate::context::{Entries, Exit, Site};
use crate::enter::{Address, Compiled, Memory};
use crate::flow::{self, Liveness};
use crate::translate::{Unit, stubs, translate};

pub(crate) struct Jit {
    memory: Memory,
    has_integers: bool,
    /// The trampolines made so far, by the number of arguments that each passes on.
    trampolines: FxHashMap<usize, Address>,
    entries: Vec<Entries>,
    pub(crate) sites: Vec<Site>,
    /// The most words that any function spills when it suspends.
    longest_spill: usize,
}

impl Jit {
    /// Runs `compiled`, which must come from this `Jit`. `functions` is the number of functions in the program.
    pub(crate) fn run(
        &mut self,
        compiled: &Compiled,
        functions: usize,
        state: VmState<'_>,
        spill_buffer: &mut [i64],
    ) -> Exit {
        self.entries.resize(functions, Entries::default());
        // SAFETY: a `Jit` serves one run, and only `compile` fills its memory. That keeps `entries` and `longest_note` true.
        #[allow(unsafe_code)]
        unsafe {
            self.memory.enter(compiled, &self.entries, self.longest_spill, state, spill_buffer)
        }
    }

    pub(crate) fn new(has_integers: bool) -> Result<Jit> {
        if !cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) {
            return Err(refused("this processor is neither x86-64 nor AArch64"));
        }
        let flags = [
            ("opt_level", "speed"),
            ("enable_pinned_reg", "true"),
            // Tail calls need them.
            ("preserve_frame_pointers", "true"),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ];
        let module = JITModule::new(JITBuilder::with_flags(&flags, default_libcall_names()).map_err(refused)?);
        let (trampolines, entries, sites) = Default::default();
        Ok(Jit { memory: Memory::new(module), has_integers, trampolines, entries, sites, longest_spill: 1 })
    }

    /// The code from `entry` on; `None` if it is too large to be worth it.
    pub(crate) fn compile(&mut self, code: &Code, entry: Pc) -> Result<Option<Compiled>> {
        let Some(flow) = flow::analyse(code, entry) else { return Ok(None) };
        let (known, (id, function, parameters)) = (self.sites.len(), self.ir(code, entry, &flow)?);
        let address = self.define(id, function)?;
        self.longest_spill =
            self.sites[known..].iter().map(|site| site.registers.len() + 1).fold(self.longest_spill, usize::max);

        self.entries.resize(code.functions.len(), Entries::default());
        if let Some(id) = flow::function_at(code, entry) {
            let arity = code.functions[id as usize].arity;
            let mut applied_to = |last: u32| match arity.cmp(&last) {
                Ordering::Less => Ok(0),
                Ordering::Equal => Ok(address.get()),
                Ordering::Greater => self
                    .stub(stubs::signature(1 + last as usize), |b| stubs::uncurry(b, arity, last, address.get()))
                    .map(Address::get),
            };
            let (applied, applied_to_two) = (applied_to(1)?, applied_to(2)?);
            let entries = &mut self.entries[id as usize];
            (entries.direct, entries.applied, entries.applied_to_two) = (address.get(), applied, applied_to_two);
            if let Some(folded) = code.functions.iter().position(|it| it.unfolding == Some(entry)) {
                self.entries[folded].unfolded = address.get();
            }
        }
        Ok(Some(Compiled { trampoline: self.trampoline(parameters.len())?, code: address, parameters }))
    }

    /// The IR of the program and of each of its functions.
    pub(crate) fn listing(&mut self, code: &Code) -> Result<String> {
        let functions = (1..).zip(&code.functions).map(|(n, function)| (format!("f{n}"), function.entry));
        let text = |(name, entry)| match flow::analyse(code, entry) {
            Some(flow) => Ok(format!("; {name}\n{}", self.ir(code, entry, &flow)?.1.display())),
            None => Ok(format!("; {name} is too large to compile, and stays on the vm\n")),
        };
        let all = [("main".into(), 1)].into_iter().chain(functions).map(text).collect::<Result<Vec<_>>>()?;
        Ok(all.join("\n").trim_end().into())
    }

    fn ir(&mut self, code: &Code, entry: Pc, flow: &Liveness) -> Result<(FuncId, Function, Vec<Reg>)> {
        let parameters: Vec<_> = match flow::function_at(code, entry) {
            Some(id) => (0..=code.functions[id as usize].arity).collect(),
            None => flow[&entry].iter().copied().collect(),
        };
        let (id, mut function, itself) = self.declare(stubs::signature(parameters.len()))?;
        let unit = Unit { code, has_integers: self.has_integers, entry, itself };
        translate(
            FunctionBuilder::new(&mut function, &mut FunctionBuilderContext::new()),
            unit,
            flow,
            &parameters,
            &mut self.sites,
        );
        Ok((id, function, parameters))
    }

    fn trampoline(&mut self, words: usize) -> Result<Address> {
        if !self.trampolines.contains_key(&words) {
            let trampoline = self.stub(self.memory.trampoline.clone(), |b| stubs::trampoline(b, words))?;
            self.trampolines.insert(words, trampoline);
        }
        Ok(self.trampolines[&words])
    }

    fn stub(&mut self, signature: Signature, write: impl FnOnce(FunctionBuilder<'_>)) -> Result<Address> {
        let (id, mut function, _) = self.declare(signature)?;
        write(FunctionBuilder::new(&mut function, &mut FunctionBuilderContext::new()));
        self.define(id, function)
    }

    /// Declares an empty function. The `FuncRef` lets it call itself.
    fn declare(&mut self, signature: Signature) -> Result<(FuncId, Function, FuncRef)> {
        let id = self.memory.module().declare_anonymous_function(&signature).map_err(refused)?;
        let mut function = Function::with_name_signature(Default::default(), signature);
        let itself = self.memory.module().declare_func_in_func(id, &mut function);
        Ok((id, function, itself))
    }

    /// Compiles `function`, and gives the address of its code.
    fn define(&mut self, id: FuncId, function: Function) -> Result<Address> {
        let module = self.memory.module();
        module.define_function(id, &mut cranelift_codegen::Context::for_function(function)).map_err(refused)?;
        self.memory.finish(id).map_err(refused)
    }
}

fn refused(why: impl std::fmt::Debug) -> Error {
    Error::new(ErrorKind::Usage, format!("no machine code can be made here: {why:?}"))
        .with_help("the engine `vm` needs none")
}
