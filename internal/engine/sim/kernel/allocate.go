package kernel

import (
	"math"

	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/engine/sim/scratch"
	"github.com/lecast/lecast/internal/logic/aig"
)

const (
	nowhere place    = -1
	never   aig.Node = math.MaxInt32
)

// value is where a node is, and when it is next read in the current block.
type value struct {
	register, slot place
	next           aig.Node
	// kept marks a value that an inner loop reads. It owns its slot for good.
	kept bool
}

type allocator struct {
	nest
	target  Target
	program *program
	code    []instruction
	values  []value
	// later has, for each fan-in of a gate, its next reader after that gate.
	later [][3]aig.Node
	// holder is the node in each register.
	holder          []aig.Node
	idle, idleSlots []place
	// now is the gate being placed. Its fan-ins are never evicted.
	now aig.Node
}

// allocate assigns registers, and evicts the value that is read farthest ahead (Belady).
func allocate(n nest, shape Shape, target Target, registers place) *program {
	a := allocator{
		nest:    n,
		target:  target,
		program: &program{shape: shape, registers: registers, places: registers + 1},
		code:    scratch.Reserve[instruction](n.Arena, 2*len(n.Gates)),
		values:  lut.PerNode[value](n.Network),
		later:   lut.PerNode[[3]aig.Node](n.Network),
		holder:  make([]aig.Node, registers),
	}
	for node := range a.values {
		a.values[node] = value{register: nowhere, slot: nowhere, next: never}
	}
	a.values[0].slot, a.values[0].kept = registers, true
	a.keepOuterValues(shape)
	for register := range registers {
		a.idle = append(a.idle, registers-1-register)
	}
	for loop, inputs := range shape {
		start := len(a.code)
		a.allocateBlock(loop, inputs)
		a.program.blocks = append(a.program.blocks, a.code[start:])
	}
	return a.program
}

// keepOuterValues gives a slot to the alarm, and to each value that is read outside its own block.
func (a *allocator) keepOuterValues(shape Shape) {
	keep := func(node aig.Node) {
		if v := &a.values[node]; !v.kept {
			v.kept, v.slot = true, a.newSlot()
		}
	}
	home := make([]int, a.FirstGate())
	for loop, inputs := range shape {
		for _, input := range inputs {
			home[1+input] = loop
		}
	}
	// The innermost loop goes first, so that what it reads is packed together.
	for loop := len(shape) - 1; loop >= 0; loop-- {
		first, end := a.block(loop)
		for node := first; node < end; node++ {
			for _, fanin := range a.Gates[node].Fanins() {
				if fanin < first && (fanin >= a.FirstGate() || home[fanin] != loop) {
					keep(fanin)
				}
			}
		}
	}
	alarm := a.Alarms[0]
	keep(alarm.Node())
	a.program.alarm, a.program.alarmInverted = a.values[alarm.Node()].slot, alarm.Inverted()
}

func (a *allocator) allocateBlock(loop int, inputs []int) {
	first, end := a.block(loop)
	for node := end - 1; node >= first; node-- {
		for i, fanin := range a.Gates[node].Fanins() {
			a.later[node][i], a.values[fanin].next = a.values[fanin].next, node
		}
	}
	a.now = first - 1
	for i, input := range inputs {
		a.define(instruction{op: fetch, to: a.takeRegister(), b: place(i), node: aig.Node(1 + input)})
	}
	for a.now = first; a.now < end; a.now++ {
		gate := &a.Gates[a.now]
		var in instruction
		if gate.Arity == 3 {
			in = a.placeTernary(gate)
		} else {
			in = a.placeBinary(gate)
		}
		a.advance(gate)
		in.node = a.now
		a.define(in)
	}
}

// placeBinary chooses the operands of a two-input gate. Its result can go anywhere.
func (a *allocator) placeBinary(gate *lut.Gate) instruction {
	x, y := gate.In[0], gate.In[1]
	var in instruction
	switch gate.Table {
	case lut.A & lut.B:
		in.op = and
	case lut.A | lut.B:
		in.op = or
	case lut.A ^ lut.B:
		in.op = xor
	case lut.A &^ lut.B:
		in.op, x, y = andNot, y, x
	case lut.B &^ lut.A:
		in.op = andNot
	}
	if in.op != andNot && a.values[x].register == nowhere && (a.values[y].register != nowhere || a.later[a.now][1] < a.later[a.now][0]) {
		x, y = y, x
	}
	in.a = a.load(x)
	in.b = a.operand(y)
	for i, fanin := range gate.Fanins() {
		if a.later[a.now][i] == never && a.values[fanin].register != nowhere {
			in.to = a.evict(fanin, never)
			return in
		}
	}
	in.to = a.takeRegister()
	return in
}

// placeTernary chooses the operands of a three-input gate: one that the result
// overwrites, one in a register, and one that may stay in the frame.
func (a *allocator) placeTernary(gate *lut.Gate) instruction {
	later := &a.later[a.now]
	inRegister := func(i int) bool { return a.values[gate.In[i]].register != nowhere }
	// Best overwritten is a register that dies here; then a value that has to
	// be loaded anyway; then the one read farthest ahead.
	merit := func(i int) int64 {
		switch {
		case !inRegister(i):
			return int64(never) + int64(later[i])
		case later[i] == never:
			return math.MaxInt64
		}
		return int64(later[i])
	}
	lost := 0
	for i := 1; i < 3; i++ {
		if merit(i) > merit(lost) {
			lost = i
		}
	}
	held, free := (lost+1)%3, (lost+2)%3
	if !inRegister(held) && (inRegister(free) || later[free] < later[held]) {
		held, free = free, held
	}
	in := instruction{op: ternary, a: a.load(gate.In[held])}
	in.b = a.operand(gate.In[free])
	node := gate.In[lost]
	if inRegister(lost) && (later[lost] == never || len(a.idle) == 0 && a.worth(node, later[lost]) >= a.victimWorth()) {
		in.to = a.evict(node, later[lost])
	} else {
		in.to = a.takeRegister()
		a.code = append(a.code, instruction{op: move, to: in.to, b: a.find(node)})
	}
	var roles [3]lut.Table
	roles[free], roles[held], roles[lost] = lut.A, lut.B, lut.C
	in.table = gate.Table.Of(roles[0], roles[1], roles[2])
	return in
}

// advance moves on from a gate, and frees what held the fan-ins that it was the last to read.
func (a *allocator) advance(gate *lut.Gate) {
	for i, fanin := range gate.Fanins() {
		a.values[fanin].next = a.later[a.now][i]
		a.releaseIfDead(fanin)
	}
}

func (a *allocator) define(in instruction) {
	a.code = append(a.code, in)
	v := &a.values[in.node]
	v.register, a.holder[in.to] = in.to, in.node
	if v.kept {
		a.code = append(a.code, instruction{op: move, to: v.slot, b: in.to})
	}
	a.releaseIfDead(in.node)
}

func (a *allocator) releaseIfDead(node aig.Node) {
	v := &a.values[node]
	if v.next != never {
		return
	}
	if v.register != nowhere {
		a.idle = append(a.idle, a.evict(node, never))
	}
	if v.slot != nowhere && !v.kept {
		a.idleSlots, v.slot = append(a.idleSlots, v.slot), nowhere
	}
}

func (a *allocator) find(node aig.Node) place {
	if v := &a.values[node]; v.register != nowhere {
		return v.register
	}
	return a.values[node].slot
}

// operand returns a place from which the target can read a node as its last operand.
func (a *allocator) operand(node aig.Node) place {
	if a.target.readsFrame() {
		return a.find(node)
	}
	return a.load(node)
}

func (a *allocator) load(node aig.Node) place {
	v := &a.values[node]
	if v.register == nowhere {
		register := a.takeRegister()
		a.code = append(a.code, instruction{op: move, to: register, b: v.slot})
		v.register, a.holder[register] = register, node
	}
	return v.register
}

func (a *allocator) takeRegister() place {
	if last := len(a.idle) - 1; last >= 0 {
		register := a.idle[last]
		a.idle = a.idle[:last]
		return register
	}
	victim, _ := a.victim()
	return a.evict(victim, a.values[victim].next)
}

// worth rates the eviction of a node. One that is already in the frame needs no store.
func (a *allocator) worth(node, next aig.Node) int64 {
	distance := int64(next - a.now)
	if a.values[node].slot != nowhere {
		return 3 * distance
	}
	return distance
}

func (a *allocator) victim() (best aig.Node, most int64) {
	for _, node := range a.holder {
		if worth := a.worth(node, a.values[node].next); worth > most {
			best, most = node, worth
		}
	}
	return best, most
}

func (a *allocator) victimWorth() int64 {
	_, worth := a.victim()
	return worth
}

// evict takes a node out of its register, and stores it first if it will be read again.
func (a *allocator) evict(node, next aig.Node) place {
	v := &a.values[node]
	register := v.register
	if next != never && v.slot == nowhere {
		v.slot = a.newSlot()
		a.code = append(a.code, instruction{op: move, to: v.slot, b: register})
	}
	v.register = nowhere
	return register
}

func (a *allocator) newSlot() place {
	if last := len(a.idleSlots) - 1; last >= 0 {
		slot := a.idleSlots[last]
		a.idleSlots = a.idleSlots[:last]
		return slot
	}
	a.program.places++
	return a.program.places - 1
}
