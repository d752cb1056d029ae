//! The native tier: bytecode to machine code, by Cranelift.
//!
//! A unit becomes a function from its origin to the new top of the stack. Scalars stay in registers, and are
//! written to their places only when something else may look. Whenever native code cannot do an instruction, it
//! puts memory as the VM would have it and has the VM do that instruction. So it needs to know nothing of frames,
//! errors or any language.

mod arithmetic;
mod calls;
mod collections;
mod demand;
mod emit;
mod entry;
mod facts;
mod fields;
mod helpers;
mod invariants;
mod labels;
mod places;
mod scopes;
mod translate;
mod walks;

use std::ptr::NonNull;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam, Function, InstBuilder, Signature};
use cranelift_codegen::isa::CallConv;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CompiledCode, Context};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, default_libcall_names};

use rustc_hash::FxHashMap;

use crate::engine::code::native::{Launcher, NativeCode, NativeTier};
use crate::engine::{Machine, Stage, Unit};
use crate::value::budget;
use entry::TypedEntry;
use translate::Translation;

/// A longer unit stays with the VM: translating it would keep a limit or an interrupt waiting.
const MOST_INSTRUCTIONS: usize = 4000;
/// About how much memory Cranelift needs for each of its own instructions. It must fit in the budget, or in the spare
/// memory that every limit allows for.
const BYTES_TO_COMPILE_ONE: usize = 1200;
const SPARE_BYTES: usize = 6 << 20;

/// It sets Cranelift up only when something is hot, so a short program pays nothing.
#[derive(Default)]
pub struct Cranelift {
    backend: Option<Backend>,
    /// There is no back end for this processor, or executable memory was refused.
    is_unavailable: bool,
}

struct Backend {
    module: JITModule,
    launcher: Launcher,
    preserver: *const u8,
    /// By the address of the ordinary entry.
    typed_entries: FxHashMap<NonNull<u8>, TypedEntry>,
}

impl NativeTier for Cranelift {
    fn translate(&mut self, machine: &mut Machine, unit: &Unit, entry: usize) -> Option<(NativeCode, usize)> {
        if self.backend.is_none() && !self.is_unavailable {
            self.backend = Backend::new();
            self.is_unavailable = self.backend.is_none();
        }
        let backend = self.backend.as_mut().filter(|_| unit.region(entry).len() <= MOST_INSTRUCTIONS)?;
        let Translation { id, function, typed } = translate::translate(backend, machine, unit, entry)?;
        (function.dfg.num_insts() * BYTES_TO_COMPILE_ONE <= budget::left().max(SPARE_BYTES)).then_some(())?;
        machine.list(Stage::Ir, |_| function.display().to_string());
        let code =
            define(&mut backend.module, id, function, machine.settings.listing == Some(Stage::Assembly))?;
        machine.list(Stage::Assembly, |_| code.vcode.clone().unwrap_or_default());
        let mut bytes = code.code_buffer().len();
        let code = match typed {
            None => finish(&mut backend.module, id)?,
            Some((prototype, stub)) => {
                let stub_id = backend.module.declare_anonymous_function(&stub.signature).ok()?;
                bytes += define(&mut backend.module, stub_id, stub, false)?.code_buffer().len();
                let code = finish(&mut backend.module, stub_id)?;
                let typed = TypedEntry { prototype, code: backend.module.get_finalized_function(id) };
                backend.typed_entries.insert(code, typed);
                code
            }
        };
        // Each unit is made executable by itself, and so takes at least a page.
        Some((NativeCode(code), bytes.next_multiple_of(region::page::size())))
    }

    fn launcher(&self) -> Option<Launcher> {
        self.backend.as_ref().map(|backend| backend.launcher)
    }

    fn free_all(&mut self) {
        if let Some(backend) = self.backend.take() {
            // SAFETY: the caller's promise that none of the code will run again.
            unsafe { backend.module.free_memory() };
        }
    }
}

impl Drop for Cranelift {
    fn drop(&mut self) {
        self.free_all();
    }
}

impl Backend {
    fn new() -> Option<Self> {
        let mut flags = settings::builder();
        let verifies = if cfg!(debug_assertions) { "true" } else { "false" };
        let choices = [
            ("opt_level", "speed"),
            ("enable_verifier", verifies),
            ("unwind_info", "false"),
            ("is_pic", "false"),
            // A frame that is larger than a page must not step over the guard page, by which Windows grows a stack.
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
            // Tail calls need them.
            ("preserve_frame_pointers", "true"),
        ];
        choices.into_iter().try_for_each(|(name, value)| flags.set(name, value)).ok()?;
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        let isa = Some(isa).filter(|isa| isa.pointer_type() == I64 && cfg!(target_endian = "little"))?;
        let mut module = JITModule::new(JITBuilder::with_isa(isa, default_libcall_names()));
        let Some((launcher, preserver)) = make_launcher(&mut module).zip(make_preserver(&mut module)) else {
            // SAFETY: nothing has been handed out.
            unsafe { module.free_memory() };
            return None;
        };
        Some(Self { module, launcher, preserver, typed_entries: FxHashMap::default() })
    }
}

fn signature(convention: CallConv, parameters: usize) -> Signature {
    let word = AbiParam::new(I64);
    Signature { params: vec![word; parameters], returns: vec![word], call_conv: convention }
}

fn unit_signature() -> Signature {
    signature(CallConv::Tail, 1)
}

fn define(module: &mut JITModule, id: FuncId, function: Function, is_listed: bool) -> Option<CompiledCode> {
    let mut context = Context::for_function(function);
    context.set_disasm(is_listed);
    let defined = module.define_function(id, &mut context);
    debug_assert!(defined.is_ok(), "{defined:?}");
    defined.ok()?;
    context.take_compiled_code()
}

/// Makes all that has been defined executable, and gives the address of this function.
fn finish(module: &mut JITModule, id: FuncId) -> Option<NonNull<u8>> {
    module.finalize_definitions().ok()?;
    NonNull::new(module.get_finalized_function(id).cast_mut())
}

/// Makes a function of one block, whose `body` gets its parameters and gives its results.
fn make_stub(
    module: &mut JITModule,
    signature: Signature,
    body: impl FnOnce(&mut FunctionBuilder, &[ir::Value]) -> Vec<ir::Value>,
) -> Option<NonNull<u8>> {
    let id = module.declare_anonymous_function(&signature).ok()?;
    let mut function = Function::with_name_signature(Default::default(), signature);
    let mut scratch = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut function, &mut scratch);
    let block = builder.create_block();
    builder.append_block_params_for_function_params(block);
    builder.switch_to_block(block);
    let parameters = builder.block_params(block).to_vec();
    let results = body(&mut builder, &parameters);
    builder.ins().return_(&results);
    builder.seal_all_blocks();
    builder.finalize(module.target_config());
    define(module, id, function, false)?;
    finish(module, id)
}

/// Calls the first of `values` with the rest.
fn call_first(builder: &mut FunctionBuilder, signature: Signature, values: &[ir::Value]) -> ir::Value {
    let callee = builder.import_signature(signature);
    let call = builder.ins().call_indirect(callee, values[0], &values[1..]);
    builder.inst_results(call)[0]
}

/// Rust cannot call a function of the tail-calling convention, so this one does it.
fn make_launcher(module: &mut JITModule) -> Option<Launcher> {
    let own = signature(module.isa().default_call_conv(), 2);
    let code = make_stub(module, own, |builder, parameters| {
        vec![call_first(builder, unit_signature(), parameters)]
    })?;
    // SAFETY: the function has just been made with that signature.
    Some(unsafe { std::mem::transmute::<*mut u8, Launcher>(code.as_ptr()) })
}

/// It takes a helper, three arguments, and the address for the result.
fn preserver_signature() -> Signature {
    Signature { returns: Vec::new(), ..signature(CallConv::PreserveAll, 5) }
}

/// Calls a helper and leaves every register as it was. In the C convention, surplus arguments do no harm.
fn make_preserver(module: &mut JITModule) -> Option<*const u8> {
    let helper = signature(module.isa().default_call_conv(), 3);
    let code = make_stub(module, preserver_signature(), |builder, parameters| {
        let result = call_first(builder, helper, &parameters[..4]);
        builder.ins().store(translate::TRUSTED, result, parameters[4], 0);
        Vec::new()
    });
    code.map(|code| code.as_ptr().cast_const())
}
