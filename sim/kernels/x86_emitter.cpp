// Each operation here must give the bits of `compute` in program_inl.hpp.
#include "sim/kernels/x86_emitter.hpp"

#if defined(SYNCSCAPE_ASMJIT) && defined(__x86_64__)
#include <algorithm>
#include <optional>
#include <set>

#include "sim/kernels/x86_code.hpp"

namespace syncscape {
namespace {

namespace x86 = asmjit::x86;
namespace ids = x86::Inst;
using Register = x86::Vec;
using Source = asmjit::Operand;  ///< a register or memory

constexpr std::size_t never_used = SIZE_MAX;

/// For each instruction: when its arguments, and then its result, are next read.
using NextUses = std::vector<std::array<std::size_t, 4>>;

NextUses next_uses(const Program& program, std::size_t slots) {
  NextUses uses(program.instructions.size());
  std::vector<std::size_t> next(slots, never_used);
  for (std::size_t k = uses.size(); k-- > 0;) {
    const Instruction& instruction = program.instructions[k];
    uses[k][3] = std::exchange(next[instruction.result], never_used);
    const auto arguments = instruction.used_arguments();
    for (std::size_t place = 0; place < arguments.size(); ++place) uses[k][place] = next[arguments[place]];
    for (const std::uint32_t argument : arguments) next[argument] = k;
  }
  return uses;
}

/// The function is one loop over the vectors of its range.
class Emitter {
 public:
  Emitter(const Pass& pass, const Kernels& kernels, asmjit::CodeHolder& code)
      : pass_(pass),
        kernels_(kernels),
        is_wide_(kernels.machine_width == 8),
        first_temporary_(pass.addresses.size() + pass.program.constants.size()),
        held_(first_temporary_ + pass.program.temporaries),
        is_pinned_(held_.size()),
        x_(&code) {}

  bool emit() {
    asmjit::FuncNode* function =
        x_.addFunc(asmjit::FuncSignatureT<void, void*, std::size_t, std::size_t, std::size_t>());
    function->frame().setAvxEnabled();
    function->frame().setAvxCleanup();
    if (is_wide_) function->frame().setAvx512Enabled();
    const x86::Gp arrays = x_.newIntPtr();
    const x86::Gp end = x_.newIntPtr();
    const x86::Gp step = x_.newIntPtr();
    position_ = x_.newIntPtr();
    lane_position_ = x_.newIntPtr();
    function->setArg(0, arrays);
    function->setArg(1, position_);
    function->setArg(2, end);
    function->setArg(3, step);
    const asmjit::Label loop = x_.newLabel();
    const asmjit::Label done = x_.newLabel();
    x_.and_(position_, -static_cast<int>(kernels_.machine_width));
    x_.shl(position_, 3);
    x_.shl(end, 3);
    x_.shl(step, 3);
    load_bases(arrays);
    x_.cmp(position_, end);
    x_.jae(done);
    const auto uses = next_uses(pass_.program, held_.size());
    pin_invariants(uses);
    x_.bind(loop);
    x_.mov(lane_position_, position_);
    x_.and_(lane_position_, max_lanes * sizeof(double) - 1);
    for (std::size_t k = 0; k < uses.size(); ++k) emit_instruction(k, uses[k]);
    x_.add(position_, step);
    x_.cmp(position_, end);
    x_.jb(loop);
    x_.bind(done);
    x_.endFunc();
    return x_.finalize() == asmjit::kErrorOk;
  }

 private:
  struct Argument {
    Source source;
    bool is_spent = false;  ///< it is a register that may be overwritten
  };

  void load_bases(const x86::Gp& arrays) {
    std::vector<bool> is_used(held_.size());
    for (const Instruction& instruction : pass_.program.instructions) {
      is_used[instruction.result] = true;
      for (const std::uint32_t argument : instruction.used_arguments()) is_used[argument] = true;
    }
    for (std::size_t slot = 0; slot < pass_.addresses.size(); ++slot) {
      const Address& address = pass_.addresses[slot];
      const bool is_block = address.extent == Extent::block;
      if (!is_used[slot] || bases_.contains({address.array, is_block})) continue;
      const x86::Gp base = bases_[{address.array, is_block}] = x_.newIntPtr();
      x_.mov(base, x86::ptr(arrays, static_cast<std::int32_t>(address.array * sizeof(double*))));
      if (is_block) x_.sub(base, position_);
    }
  }

  bool is_constant(std::size_t slot) const {
    return slot >= pass_.addresses.size() && slot < first_temporary_;
  }

  /// The most values that the loop holds at once, besides the pinned ones.
  std::size_t registers_needed(const NextUses& uses) const {
    std::set<std::uint32_t> held;
    std::size_t most = 0;
    const auto note = [&](std::uint32_t slot, std::size_t now, std::size_t next_use) {
      keeps(slot, now, next_use) && !is_pinned_[slot] ? void(held.insert(slot)) : void(held.erase(slot));
    };
    for (std::size_t now = 0; now < uses.size(); ++now) {
      const Instruction& instruction = pass_.program.instructions[now];
      const auto slots = instruction.used_arguments();
      for (std::size_t place = 0; place < slots.size(); ++place) note(slots[place], now, uses[now][place]);
      note(instruction.result, now, uses[now][3]);
      most = std::max(most, held.size());
    }
    // An instruction may load two of its arguments.
    return most + 2;
  }

  /// Loads before the loop what is the same in all of it, as far as registers are left. A stage is otherwise
  /// held up by its loads.
  void pin_invariants(const NextUses& uses) {
    const Program& program = pass_.program;
    const auto is_call = [&](const Instruction& instruction) {
      return kernels_.function_address(instruction.operation) != 0;
    };
    if (program.instructions.size() > 80 || std::ranges::any_of(program.instructions, is_call)) return;
    const std::size_t registers = is_wide_ ? 32 : 16;
    for (const Instruction& instruction : program.instructions) {
      for (const std::uint32_t slot : instruction.used_arguments()) {
        if (is_pinned_[slot] || !(is_constant(slot) || is_uniform(slot))) continue;
        is_pinned_[slot] = true;
        is_pinned_[slot] = registers_needed(uses) + std::ranges::count(is_pinned_, true) <= registers;
        if (is_pinned_[slot])
          held_[slot] = apply(is_constant(slot) ? ids::kIdVmovapd : ids::kIdVbroadcastsd, memory_of(slot));
      }
    }
  }

  bool is_uniform(std::size_t slot) const {
    return slot < pass_.addresses.size() && pass_.addresses[slot].extent == Extent::uniform;
  }

  Register new_register() { return is_wide_ ? Register(x_.newZmm()) : Register(x_.newYmm()); }

  x86::Mem repeated(double value) {
    std::array<double, widest_vector> values{};
    values.fill(value);
    return x_.newConst(asmjit::ConstPoolScope::kLocal, values.data(),
                       kernels_.machine_width * sizeof(double));
  }

  x86::Mem memory_of(std::size_t slot) {
    if (slot >= pass_.addresses.size())
      return repeated(pass_.program.constants[slot - pass_.addresses.size()]);
    const auto [array, extent, offset] = pass_.addresses[slot];
    const x86::Gp base = bases_.at({array, extent == Extent::block});
    const auto bytes = static_cast<std::int32_t>(offset * sizeof(double));
    if (extent == Extent::uniform) return x86::ptr(base, bytes, sizeof(double));
    return x86::ptr(base, extent == Extent::lane ? lane_position_ : position_, 0, bytes);
  }

  Register apply(asmjit::InstId code, const auto&... sources) {
    const Register result = new_register();
    x_.emit(code, result, sources...);
    return result;
  }

  Register copy_of(const Source& source) { return apply(ids::kIdVmovapd, source); }
  Register in_register(const Source& source) {
    return source.isReg() ? source.as<Register>() : copy_of(source);
  }

  /// A value that memory holds too is read again when its next use is far off, and so needs no spill.
  bool keeps(std::size_t slot, std::size_t now, std::size_t next_use) const {
    constexpr std::size_t near = 24;
    if (is_pinned_[slot]) return true;
    return next_use != never_used && (slot >= first_temporary_ || next_use - now <= near);
  }

  void emit_instruction(std::size_t now, const std::array<std::size_t, 4>& next_use) {
    const Instruction& instruction = pass_.program.instructions[now];
    const auto slots = instruction.used_arguments();
    std::array<Argument, 3> arguments;
    for (std::size_t place = 0; place < slots.size(); ++place) {
      const std::uint32_t slot = slots[place];
      const bool is_kept = keeps(slot, now, next_use[place]);
      std::optional<Register>& held = held_[slot];
      if (!held && is_uniform(slot)) held = apply(ids::kIdVbroadcastsd, memory_of(slot));
      if (!held && is_kept) held = copy_of(memory_of(slot));
      arguments[place] = held ? Argument{*held, !is_kept} : Argument{memory_of(slot)};
    }
    for (std::size_t place = 0; place < slots.size(); ++place) {
      if (arguments[place].is_spent) held_[slots[place]].reset();
    }
    const Register result = compute(instruction.operation, arguments);
    if (instruction.result < first_temporary_)
      x_.emit(ids::kIdVmovapd, memory_of(instruction.result), result);
    if (keeps(instruction.result, now, next_use[3])) held_[instruction.result] = result;
  }

  Register compute(Operation operation, const std::array<Argument, 3>& arguments) {
    const Source& a = arguments[0].source;
    const Source& b = arguments[1].source;
    const auto binary = [&](asmjit::InstId code) { return apply(code, in_register(a), b); };
    const auto commuting = [&](asmjit::InstId code) {
      return a.isMem() && b.isReg() ? apply(code, b, a) : binary(code);
    };
    const auto truth = [&](x86::VCmpImm test) {
      return keep_nan(choose(compare(a, b, test), repeated(1), repeated(0)), a, b);
    };
    constexpr int round_down_quietly = 9;
    switch (operation) {
      case Operation::copy: return copy_of(a);
      case Operation::negate: return apply(ids::kIdVxorpd, in_register(a), repeated(-0.0));
      case Operation::abs: return apply(ids::kIdVandnpd, copy_of(repeated(-0.0)), a);
      case Operation::floor:
        return apply(is_wide_ ? ids::kIdVrndscalepd : ids::kIdVroundpd, a, asmjit::imm(round_down_quietly));
      case Operation::sqrt: return apply(ids::kIdVsqrtpd, a);
      case Operation::add: return commuting(ids::kIdVaddpd);
      case Operation::subtract: return binary(ids::kIdVsubpd);
      case Operation::multiply: return commuting(ids::kIdVmulpd);
      case Operation::divide: return binary(ids::kIdVdivpd);
      case Operation::power: return keep_nan(call(operation, arguments), a, b);
      case Operation::min: return keep_nan(binary(ids::kIdVminpd), a, b);
      case Operation::max: return keep_nan(binary(ids::kIdVmaxpd), a, b);
      case Operation::less: return truth(x86::VCmpImm::kLT_OQ);
      case Operation::less_equal: return truth(x86::VCmpImm::kLE_OQ);
      case Operation::select:
        return keep_nan(choose(compare(a, repeated(0), x86::VCmpImm::kEQ_OQ), arguments[2].source, b), a, a);
      case Operation::multiply_add:
        return fused({ids::kIdVfmadd132pd, ids::kIdVfmadd213pd, ids::kIdVfmadd231pd}, arguments);
      case Operation::multiply_subtract:
        return fused({ids::kIdVfmsub132pd, ids::kIdVfmsub213pd, ids::kIdVfmsub231pd}, arguments);
      case Operation::subtract_product:
        return fused({ids::kIdVfnmadd132pd, ids::kIdVfnmadd213pd, ids::kIdVfnmadd231pd}, arguments);
      default: return call(operation, arguments);
    }
  }

  /// Its three forms overwrite a factor and read the other from memory, overwrite a factor and read the term
  /// from memory, or overwrite the term.
  Register fused(const std::array<asmjit::InstId, 3>& forms, const std::array<Argument, 3>& arguments) {
    Argument a = arguments[0];
    Argument b = arguments[1];
    const Argument& term = arguments[2];
    if ((b.is_spent && !a.is_spent) || a.source.isMem()) std::swap(a, b);
    if (term.is_spent || !a.is_spent) {
      const Register sum = term.is_spent ? term.source.as<Register>() : copy_of(term.source);
      x_.emit(forms[2], sum, in_register(a.source), b.source);
      return sum;
    }
    if (b.source.isMem()) {
      x_.emit(forms[0], a.source, in_register(term.source), b.source);
    } else {
      x_.emit(forms[1], a.source, b.source, term.source);
    }
    return a.source.as<Register>();
  }

  x86::Reg compare(const Source& a, const Source& b, x86::VCmpImm test) {
    const x86::Reg mask = is_wide_ ? x86::Reg(x_.newKw()) : x86::Reg(new_register());
    x_.emit(ids::kIdVcmppd, mask, in_register(a), b, asmjit::imm(test));
    return mask;
  }

  Register choose(const x86::Reg& mask, const Source& if_set, const Source& otherwise) {
    const Register first = in_register(otherwise);
    if (!is_wide_) return apply(ids::kIdVblendvpd, first, if_set, mask);
    const Register result = new_register();
    x_.k(mask.as<x86::KReg>()).emit(ids::kIdVblendmpd, result, first, if_set);
    return result;
  }

  Register keep_nan(const Register& result, const Source& a, const Source& b) {
    const Register sum = apply(ids::kIdVaddpd, in_register(a), b);
    return choose(compare(a, b, x86::VCmpImm::kUNORD_Q), sum, result);
  }

  Register call(Operation operation, const std::array<Argument, 3>& arguments) {
    const asmjit::TypeId type = is_wide_ ? asmjit::TypeId::kFloat64x8 : asmjit::TypeId::kFloat64x4;
    asmjit::FuncSignatureBuilder signature;
    signature.setRet(type);
    std::vector<Register> passed;
    for (int place = 0; place < argument_count(operation); ++place) {
      signature.addArg(type);
      passed.push_back(copy_of(arguments[place].source));
    }
    const Register result = new_register();
    asmjit::InvokeNode* node = nullptr;
    if (x_.invoke(&node, asmjit::imm(kernels_.function_address(operation)), signature) != asmjit::kErrorOk)
      return result;
    for (std::size_t place = 0; place < passed.size(); ++place) node->setArg(place, passed[place]);
    node->setRet(0, result);
    return result;
  }

  const Pass& pass_;
  const Kernels& kernels_;
  bool is_wide_;  ///< AVX-512 rather than AVX2
  std::size_t first_temporary_;
  std::vector<std::optional<Register>> held_;  ///< for each slot
  std::vector<bool> is_pinned_;                ///< it is held throughout the loop
  x86::Compiler x_;
  x86::Gp position_;  ///< in bytes
  x86::Gp lane_position_;
  std::map<std::pair<std::uint32_t, bool>, x86::Gp> bases_;  ///< by array, and whether it holds one block
};

}  // namespace

MachineCode emit_x86(const Pass& pass, const Kernels& kernels) {
  const std::shared_ptr<void> start =
      assemble([&](asmjit::CodeHolder& code) { return Emitter(pass, kernels, code).emit(); });
  return {reinterpret_cast<MachineCode::Function>(start.get()), start};
}

}  // namespace syncscape

#else

syncscape::MachineCode syncscape::emit_x86(const Pass& /*pass*/, const Kernels& /*kernels*/) { return {}; }

#endif
