package kernel

import "encoding/binary"

// xRegister is a general-purpose register of 64-bit ARM.
type xRegister uint32

// armOpcode is an instruction with its register fields empty.
type armOpcode uint32

// These take three vector registers: a result d, and sources n and m.
const (
	neonAnd   armOpcode = 0x4E201C00
	neonBic   armOpcode = 0x4E601C00 // n &^ m
	neonOrr   armOpcode = 0x4EA01C00
	neonEor   armOpcode = 0x6E201C00
	neonBsl   armOpcode = 0x6E601C00 // n where d is set, and else m
	neonBit   armOpcode = 0x6EA01C00 // n where m is set, and else d
	neonBif   armOpcode = 0x6EE01C00 // d where m is set, and else n
	neonNot   armOpcode = 0x6E205800 // ignores m
	neonAdd64 armOpcode = 0x4EE08400
	neonUmaxp armOpcode = 0x6EA0A400 // the larger of each two neighbouring 32-bit elements
)

// These take general registers, or one of each kind.
const (
	neonLd1r armOpcode = 0x4D40C800 // fills vector d with the 32 bits at address n
	armFmov  armOpcode = 0x9E660000 // sets d to the low half of vector n
	armAdd   armOpcode = 0x8B000000
	armCmp   armOpcode = 0xEB00001F
	armAddI  armOpcode = 0x91000000
	armMovz  armOpcode = 0xD2800000
	armMovk  armOpcode = 0xF2800000
	armCbnz  armOpcode = 0xB5000000
	armB     armOpcode = 0x14000000
	// armSkipHS passes over the next instruction, unless the last comparison found its first operand lower.
	armSkipHS armOpcode = 0x54000042
	armRet    armOpcode = 0xD65F03C0
)

// transfer is a load or a store, with a 12-bit offset in units of its size, or with an offset in a register.
type transfer struct {
	near, far armOpcode
	size      int
}

var (
	loadVector  = transfer{0x3DC00000, 0x3CE06800, 16}
	storeVector = transfer{0x3D800000, 0x3CA06800, 16}
	loadX       = transfer{0xF9400000, 0xF8606800, 8}
	storeX      = transfer{0xF9000000, 0xF8206800, 8}
)

const (
	armBytes = 4
	// immediates is the number of values that a 12-bit field holds.
	immediates = 1 << 12
	// armReach is how many bytes back a branch can go.
	armReach = 128 << 20
	// spareX holds an offset that no instruction has room for.
	spareX xRegister = 16
)

// armEncoder appends instructions of 64-bit ARM.
type armEncoder struct{ code []byte }

func (e *armEncoder) word(op armOpcode, fields uint32) {
	e.code = binary.LittleEndian.AppendUint32(e.code, uint32(op)|fields)
}

func (e *armEncoder) vectorOp(op armOpcode, d, n, m place) { e.word(op, uint32(m<<16|n<<5|d)) }

func (e *armEncoder) generalOp(op armOpcode, d, n, m xRegister) { e.word(op, uint32(m<<16|n<<5|d)) }

func (e *armEncoder) constant(d xRegister, value int) {
	e.word(armMovz, uint32(value&0xFFFF)<<5|uint32(d))
	for part := 1; value>>(16*part) != 0; part++ {
		e.word(armMovk, uint32(part<<21|value>>(16*part)&0xFFFF<<5)|uint32(d))
	}
}

// offset sets d to n plus some bytes.
func (e *armEncoder) offset(d, n xRegister, bytes int) {
	if bytes < immediates {
		e.word(armAddI, uint32(bytes)<<10|uint32(n<<5|d))
		return
	}
	e.constant(spareX, bytes)
	e.generalOp(armAdd, d, n, spareX)
}

// access loads or stores a register of the transfer's kind, some bytes after base.
func (e *armEncoder) access(op transfer, register uint32, base xRegister, bytes int) {
	if bytes < immediates*op.size {
		e.word(op.near, uint32(bytes/op.size)<<10|uint32(base)<<5|register)
		return
	}
	e.constant(spareX, bytes)
	e.word(op.far, uint32(spareX<<16|base<<5)|register)
}

// branchBack goes to an earlier position, within armReach.
func (e *armEncoder) branchBack(target int) {
	e.word(armB, uint32((target-len(e.code))/armBytes)&(1<<26-1))
}

// aimHere points the conditional branch at a position to the end of the code, which must be near.
func (e *armEncoder) aimHere(branch int) {
	distance := uint32((len(e.code) - branch) / armBytes)
	binary.LittleEndian.PutUint32(e.code[branch:], binary.LittleEndian.Uint32(e.code[branch:])|distance<<5)
}
