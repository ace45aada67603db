package kernel

import (
	"unsafe"

	"github.com/lecast/lecast/internal/engine/sim/lut"
)

// The general registers of generated code on x86-64. The trampoline fills the last five.
const (
	cursor       = rax
	passedCount  = r11
	frameBase    = r8
	tapsBase     = rdi
	lanesBase    = rsi
	rowsBase     = rdx
	countersBase = rcx
)

// A one-byte offset reaches 256 vectors. Each of these points into the middle
// of the next 256, which keeps the code of a large frame short.
var windows = [...]general{r9, r10, rbx}

const windowSlots = 256

type emitter struct {
	encoder
	*program
	mode tapping
}

// emitX86 appends a program's AVX-512 or AVX2 code. The code returns as [program.interpret] does.
func emitX86(code []byte, p *program, target Target, mode tapping) []byte {
	e := emitter{encoder{code, target == AVX512}, p, mode}
	for i, window := range windows {
		e.generalOp(lea, window, at(frameBase, (i*windowSlots+windowSlots/2+int(p.registers))*vectorBytes))
	}
	e.bytes(0x4D, 0x31, 0xDB) // xor r11, r11
	tops := make([]int, len(p.blocks))
	for loop, block := range p.blocks {
		e.generalOp(movLoad, cursor, counterField(loop, unsafe.Offsetof(counter{}.begin)))
		tops[loop] = len(e.code)
		e.generalOp(movStore, cursor, counterField(loop, unsafe.Offsetof(counter{}.at)))
		table := rowsBase
		if loop == 0 {
			table = lanesBase
		}
		e.bytes(0x48, 0x01, 0xC0|byte(table)<<3) // add rax, table
		for i := range block {
			e.instruction(&block[i], loop)
		}
	}
	exit := 0
	if mode == untapped {
		e.testAlarm()
		exit = e.jump(jnz)
	}
	e.generalOp(lea, passedCount, at(passedCount, 1))
	for loop := len(p.blocks) - 1; loop >= 0; loop-- {
		e.generalOp(movLoad, cursor, counterField(loop, unsafe.Offsetof(counter{}.at)))
		e.generalOp(lea, cursor, at(cursor, int(p.stride(loop))))
		e.generalOp(cmp, cursor, counterField(loop, unsafe.Offsetof(counter{}.end)))
		e.aim(e.jump(jb), tops[loop])
	}
	if mode == untapped {
		e.aim(exit, len(e.code))
	}
	e.bytes(0xC5, 0xF8, 0x77, 0xC3) // vzeroupper; ret
	return e.code
}

func counterField(loop int, offset uintptr) operand {
	return at(countersBase, loop*int(unsafe.Sizeof(counter{}))+int(offset))
}

func (e *emitter) operand(p place) operand {
	if p < e.registers {
		return vector(p)
	}
	if slot := int(p - e.registers); slot < len(windows)*windowSlots {
		return at(windows[slot/windowSlots], (slot%windowSlots-windowSlots/2)*vectorBytes)
	}
	return at(frameBase, int(p)*vectorBytes)
}

var binaryMnemonics = [...]mnemonic{and: vpand, or: vpor, xor: vpxor, andNot: vpandn}

func (e *emitter) instruction(in *instruction, loop int) {
	switch {
	case in.op == ternary:
		e.vectorOp(vpternlogd, in.to, in.a, e.operand(in.b))
		e.code = append(e.code, byte(in.table))
	case in.op == move && in.to < e.registers:
		e.vectorOp(vmovdqaLoad, in.to, 0, e.operand(in.b))
	case in.op == move:
		e.vectorOp(vmovdqaStore, in.b, 0, e.operand(in.to))
	case in.op == fetch && loop == 0:
		e.vectorOp(vmovdqaLoad, in.to, 0, at(cursor, int(in.b)*vectorBytes))
	case in.op == fetch:
		e.vectorOp(vpbroadcastd, in.to, 0, at(cursor, int(in.b)*4))
	default:
		e.vectorOp(binaryMnemonics[in.op], in.to, in.a, e.operand(in.b))
	}
	if e.mode == untapped || in.node == 0 {
		return
	}
	tap := at(tapsBase, int(in.node)*vectorBytes)
	if e.mode == scrambled {
		e.vectorOp(vpxor, in.to, in.to, tap)
		e.vectorOp(vmovdqaStore, in.to, 0, tap)
	} else {
		// A summed program leaves the last register out of its allocation.
		e.vectorOp(vpaddq, e.registers, in.to, tap)
		e.vectorOp(vmovdqaStore, e.registers, 0, tap)
	}
}

// testAlarm clears the zero flag if the alarm holds in some lane.
func (e *emitter) testAlarm() {
	alarm := e.operand(e.alarm)
	switch {
	case !e.alarmInverted:
		e.vectorOp(vmovdqaLoad, 0, 0, alarm)
	case e.wide:
		e.vectorOp(vpternlogd, 0, 0, alarm)
		e.bytes(byte(^lut.A))
	default:
		e.vectorOp(vpcmpeqd, 0, 0, vector(0))
		e.vectorOp(vpxor, 0, 0, alarm)
	}
	if e.wide {
		e.vectorOp(vptestmd, 1, 0, vector(0))
		e.bytes(0xC5, 0xF8, 0x98, 0xC9) // kortestw k1, k1
	} else {
		e.vectorOp(vptest, 0, 0, vector(0))
	}
}
