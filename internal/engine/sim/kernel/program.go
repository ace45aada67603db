package kernel

import (
	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
)

// Lanes is the number of words in a vector.
const Lanes = 512

// Vector holds one signal's value on each of 512 words.
type Vector [Lanes / 64]uint64

// place is a register, or from the target's register count on, a slot of the frame.
type place int32

type opcode uint8

const (
	// fetch sets register to from input b of the loop's current row.
	fetch opcode = iota
	// move copies b to to. At most one of them is a slot.
	move
	// These set register to from register a and place b. andNot inverts a.
	and
	or
	xor
	andNot
	// ternary sets register to to table(b, a, to).
	ternary
)

type instruction struct {
	op       opcode
	table    lut.Table
	to, a, b place
	// node is the node that the instruction computes, or 0 for a move.
	node aig.Node
}

// program is a nest of loops. Each runs its block and then the next loop. No
// register is live from one block to the next.
type program struct {
	shape  Shape
	blocks [][]instruction
	// registers and places count the registers, and the registers and slots.
	registers, places place
	// alarm is the slot that is tested in the innermost loop. A set lane ends
	// the run, or a clear one if alarmInverted.
	alarm         place
	alarmInverted bool
}

// tapping says what a run does with each node's value. A tap is a vector for each node.
type tapping uint8

const (
	// untapped is the real search.
	untapped tapping = iota
	// scrambled XORs each value with its tap and keeps the result in both. Every
	// operation then meets every row of its table, even if its node is constant.
	scrambled
	// summed adds each value to its tap, 64 lanes at a time.
	summed
)

// counter is one loop's range and position, as byte offsets into its table.
type counter struct{ begin, end, at uint64 }

// machine is the memory that a program runs on. Generated code is given its fields.
type machine struct {
	// frame is indexed by place. Its first slot is always 0.
	frame, taps []Vector
	// lanes is the first loop's table, and rows holds the others', as 0 or ^0 for each input.
	lanes    []Vector
	rows     []uint32
	counters []counter
}

// stride is the size in bytes of one row of a loop's table.
func (p *program) stride(loop int) uint64 {
	if loop == 0 {
		return vectorBytes * uint64(max(1, len(p.shape[0])))
	}
	return 4 * uint64(max(1, len(p.shape[loop])))
}

const vectorBytes = Lanes / 8
