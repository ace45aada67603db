package kernel

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/lecast/lecast/internal/engine/sim/lut"
)

// The general registers of generated code on ARM. The trampoline fills the first five.
const (
	xFrame xRegister = iota
	xTaps
	xLanes
	xRows
	xCounters
	xPassed
	xCursor
	// Each register from xWindow up to spareX points to a further stretch of the frame.
	xWindow
)

const (
	// armWindowSlots is the number of slots that one base register reaches.
	armWindowSlots = immediates * 16 / vectorBytes
	// spareVector is left out of the allocation, for the taps.
	spareVector place = 31
)

type armEmitter struct {
	armEncoder
	*program
	mode tapping
}

// emitARM appends a program's NEON code. The code returns as [program.interpret] does.
func emitARM(code []byte, p *program, mode tapping) ([]byte, error) {
	e := armEmitter{armEncoder{code}, p, mode}
	for window := xWindow; window < spareX; window++ {
		if first := int(window-xWindow+1) * armWindowSlots; first < int(p.places) {
			e.offset(window, xFrame, first*vectorBytes)
		}
	}
	e.constant(xPassed, 0)
	tops := make([]int, len(p.blocks))
	for loop, block := range p.blocks {
		e.counter(loadX, xCursor, loop, unsafe.Offsetof(counter{}.begin))
		tops[loop] = len(e.code)
		e.counter(storeX, xCursor, loop, unsafe.Offsetof(counter{}.at))
		table := xRows
		if loop == 0 {
			table = xLanes
		}
		e.generalOp(armAdd, xCursor, xCursor, table)
		for i := range block {
			if err := e.instruction(&block[i], loop); err != nil {
				return code, err
			}
		}
	}
	exit := 0
	if mode == untapped {
		exit = e.leaveOnAlarm()
	}
	e.offset(xPassed, xPassed, 1)
	for loop := len(p.blocks) - 1; loop >= 0; loop-- {
		e.counter(loadX, xCursor, loop, unsafe.Offsetof(counter{}.at))
		e.offset(xCursor, xCursor, int(p.stride(loop)))
		e.counter(loadX, spareX, loop, unsafe.Offsetof(counter{}.end))
		e.generalOp(armCmp, 0, xCursor, spareX)
		e.word(armSkipHS, 0)
		e.branchBack(tops[loop])
	}
	if mode == untapped {
		e.aimHere(exit)
	}
	e.word(armRet, 0)
	if len(e.code)-len(code) > armReach {
		return code, errors.New("the circuit is too large for a NEON kernel: set solve.backend=interpreter")
	}
	return e.code, nil
}

func (e *armEmitter) counter(op transfer, register xRegister, loop int, field uintptr) {
	e.access(op, uint32(register), xCounters, loop*int(unsafe.Sizeof(counter{}))+int(field))
}

func (e *armEmitter) slot(op transfer, register, slot place) {
	base, index := xFrame, int(slot)
	if window := xRegister(index / armWindowSlots); window > 0 && xWindow+window-1 < spareX {
		base, index = xWindow+window-1, index%armWindowSlots
	}
	e.access(op, uint32(register), base, index*vectorBytes)
}

var neonBinaries = [...]armOpcode{and: neonAnd, or: neonOrr, xor: neonEor, andNot: neonBic}

func (e *armEmitter) instruction(in *instruction, loop int) error {
	switch {
	case in.op == move && in.to >= e.registers:
		e.slot(storeVector, in.b, in.to)
	case in.op == move && in.b >= e.registers:
		e.slot(loadVector, in.to, in.b)
	case in.op == move:
		e.vectorOp(neonOrr, in.to, in.b, in.b)
	case in.op == fetch && loop == 0:
		e.access(loadVector, uint32(in.to), xCursor, int(in.b)*vectorBytes)
	case in.op == fetch:
		e.offset(spareX, xCursor, int(in.b)*4)
		e.generalOp(neonLd1r, xRegister(in.to), spareX, 0)
	case in.b >= e.registers || in.op == ternary && !e.choose(in):
		return fmt.Errorf("NEON has no instruction for node %d, which is a bug in lecast", in.node)
	case in.op != ternary:
		e.vectorOp(neonBinaries[in.op], in.to, in.b, in.a)
	}
	if e.mode == untapped || in.node == 0 {
		return nil
	}
	op, result := neonEor, in.to
	if e.mode == summed {
		op, result = neonAdd64, spareVector
	}
	e.access(loadVector, uint32(spareVector), xTaps, int(in.node)*vectorBytes)
	e.vectorOp(op, result, in.to, spareVector)
	e.access(storeVector, uint32(result), xTaps, int(in.node)*vectorBytes)
	return nil
}

// choose encodes a ternary instruction if it is a multiplexer. NEON can overwrite any of its three operands.
func (e *armEmitter) choose(in *instruction) bool {
	for _, form := range [...]struct {
		n, m           place
		tableN, tableM lut.Table
	}{{in.b, in.a, lut.A, lut.B}, {in.a, in.b, lut.B, lut.A}} {
		switch in.table {
		case choice.Of(lut.C, form.tableN, form.tableM):
			e.vectorOp(neonBsl, in.to, form.n, form.m)
		case choice.Of(form.tableM, form.tableN, lut.C):
			e.vectorOp(neonBit, in.to, form.n, form.m)
		case choice.Of(form.tableM, lut.C, form.tableN):
			e.vectorOp(neonBif, in.to, form.n, form.m)
		default:
			continue
		}
		return true
	}
	return false
}

// leaveOnAlarm encodes a branch that is taken if the alarm holds in some lane, and returns its position.
func (e *armEmitter) leaveOnAlarm() int {
	e.slot(loadVector, 0, e.alarm)
	if e.alarmInverted {
		e.vectorOp(neonNot, 0, 0, 0)
	}
	e.vectorOp(neonUmaxp, 0, 0, 0)
	e.generalOp(armFmov, spareX, 0, 0)
	e.word(armCbnz, uint32(spareX))
	return len(e.code) - armBytes
}
