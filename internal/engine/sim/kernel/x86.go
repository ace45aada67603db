package kernel

import "encoding/binary"

// general is a general-purpose register, by its number in the x86-64 encoding.
type general uint8

const (
	rax general = iota
	rcx
	rdx
	rbx
	_
	_
	rsi
	rdi
	r8
	r9
	r10
	r11
)

// operand is a vector register, or memory at a general register plus an offset.
type operand struct {
	number uint8
	memory bool
	offset int32
}

func vector(register place) operand { return operand{number: uint8(register)} }

func at(base general, offset int) operand { return operand{uint8(base), true, int32(offset)} }

// mnemonic is a vector instruction's opcode, its opcode map (1 is 0F, 2 is 0F38,
// 3 is 0F3A), and the bytes that a short offset counts in under EVEX. All take
// the prefix 66.
type mnemonic struct {
	opcode, opcodeMap uint8
	scale             int32
	// quad sets EVEX.W, for 64-bit elements.
	quad uint8
}

var (
	vmovdqaLoad  = mnemonic{0x6F, 1, 64, 0}
	vmovdqaStore = mnemonic{0x7F, 1, 64, 0}
	vpand        = mnemonic{0xDB, 1, 64, 0}
	vpandn       = mnemonic{0xDF, 1, 64, 0}
	vpor         = mnemonic{0xEB, 1, 64, 0}
	vpxor        = mnemonic{0xEF, 1, 64, 0}
	vpaddq       = mnemonic{0xD4, 1, 64, 1}
	vpcmpeqd     = mnemonic{0x76, 1, 64, 0}
	vpbroadcastd = mnemonic{0x58, 2, 4, 0}
	vptest       = mnemonic{0x17, 2, 64, 0}
	vptestmd     = mnemonic{0x27, 2, 64, 0}
	vpternlogd   = mnemonic{0x25, 3, 64, 0}
)

// The opcodes of 64-bit instructions on a general register and memory.
const (
	movLoad  = 0x8B
	movStore = 0x89
	cmp      = 0x3B
	lea      = 0x8D
)

// The second opcode bytes of conditional jumps.
const (
	jb  = 0x82
	jnz = 0x85
)

// encoder appends x86-64 instructions, on 512-bit registers if wide and 256-bit ones if not.
type encoder struct {
	code []byte
	wide bool
}

func (e *encoder) bytes(code ...byte) { e.code = append(e.code, code...) }

// vectorOp encodes "op to, a, b". An instruction with one source takes 0 for a.
func (e *encoder) vectorOp(op mnemonic, to, a place, b operand) {
	r, v := uint8(to), uint8(a)
	// Both prefixes hold the high bits of each register number inverted.
	high := ^(r&8<<4 | b.number&16<<2 | b.number&8<<2) & 0xE0
	source := ^v&15<<3 | 0b101
	if e.wide {
		e.code = append(e.code, 0x62, high|^r&16|op.opcodeMap, op.quad<<7|source, 0x40|^v&16>>1, op.opcode)
		e.address(r, b, op.scale)
	} else {
		e.code = append(e.code, 0xC4, high|op.opcodeMap, source, op.opcode)
		e.address(r, b, 1)
	}
}

func (e *encoder) generalOp(opcode byte, register general, memory operand) {
	e.bytes(0x48|uint8(register)&8>>1|memory.number>>3, opcode)
	e.address(uint8(register), memory, 1)
}

// address encodes the ModRM byte and the offset. No base here needs a SIB byte.
func (e *encoder) address(register uint8, b operand, scale int32) {
	modRM := register&7<<3 | b.number&7
	if !b.memory {
		e.code = append(e.code, 0xC0|modRM)
	} else if short := b.offset / scale; short*scale == b.offset && short == int32(int8(short)) {
		e.code = append(e.code, 0x40|modRM, byte(short))
	} else {
		e.code = binary.LittleEndian.AppendUint32(append(e.code, 0x80|modRM), uint32(b.offset))
	}
}

// jump encodes a conditional jump, and returns the position after it for aim.
func (e *encoder) jump(condition byte) int {
	e.bytes(0x0F, condition, 0, 0, 0, 0)
	return len(e.code)
}

func (e *encoder) aim(jump, target int) {
	binary.LittleEndian.PutUint32(e.code[jump-4:], uint32(target-jump))
}
