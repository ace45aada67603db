package netlist

import "sort"

// net numbers a wire of a network.
type net = uint32

// network is what BLIF and BENCH describe: cells on named nets, in any order.
type network struct {
	names nameTable
	// copies names the nets past names, which come from flattened subcircuits.
	copies []networkCopy
	// drivers has an entry for each net.
	drivers []cell
	// pins holds the nets that each cell reads, and tables their covers and truth tables.
	pins   []net
	tables []byte
	// queue has the gates' names that are still to be looked up.
	queue []mention

	inputs  []net
	outputs []net
	latches []networkLatch
}

type networkCopy struct {
	first net
	names *nameTable
}

type networkLatch struct {
	state, next, clock net
	reset              Reset
	trigger            Trigger
	invertClock        bool
	line               int
}

// span is a range of pins or of tables.
type span struct{ start, end uint32 }

type cell struct {
	function function
	invert   bool
	// line is where the cell is, or where an undriven net is first used.
	line        int32
	pins, table span
}

type function uint8

const (
	undriven function = iota
	input
	latchState
	conjunction
	disjunction
	parity
	// cover has rows of 0, 1 and -, each as long as the pins.
	cover
	// lookup has a 0 or 1 for each word on the pins, the first pin being the lowest bit.
	lookup
)

// reserve makes room in an empty network for about that many cells.
func (n *network) reserve(cells int) {
	nets := min(cells+cells/8, maxNodes)
	n.names.reserve(nets)
	n.drivers, n.pins = make([]cell, 0, nets), make([]net, 0, 2*nets)
}

func (n *network) net(name []byte, line int) net {
	return n.hashedNet(name, hashName(name), int32(line))
}

func (n *network) hashedNet(name []byte, hash uint32, line int32) net {
	id := n.names.number(name, hash)
	if int(id) == len(n.drivers) {
		n.drivers = append(doubled(n.drivers, 1), cell{line: line})
	}
	return id
}

func (n *network) netName(id net) string {
	if later := sort.Search(len(n.copies), func(i int) bool { return n.copies[i].first > id }); later > 0 {
		copied := n.copies[later-1]
		return string(copied.names.name(id - copied.first))
	}
	return string(n.names.name(id))
}

func (n *network) reads(id net) []net {
	pins := n.drivers[id].pins
	return n.pins[pins.start:pins.end]
}

func (n *network) isInput(id net) bool { return n.drivers[id].function == input }

func (n *network) drive(id net, driver cell) error {
	if earlier := n.drivers[id]; earlier.function != undriven {
		return faultAt(int(driver.line), "net %s has two drivers; the other is on line %d", quote(n.netName(id)), earlier.line)
	}
	n.drivers[id] = driver
	return nil
}

// join drives one net by another.
func (n *network) join(from, to net, line int) error {
	n.pins = append(doubled(n.pins, 1), from)
	end := uint32(len(n.pins))
	return n.drive(to, cell{function: conjunction, line: int32(line), pins: span{end - 1, end}})
}

func (n *network) addInput(name []byte, line int) error {
	id := n.net(name, line)
	n.inputs = append(n.inputs, id)
	return n.drive(id, cell{function: input, line: int32(line)})
}

func (n *network) addOutput(name []byte, line int) {
	n.outputs = append(n.outputs, n.net(name, line))
}

func (n *network) addLatch(latch networkLatch) error {
	n.latches = append(n.latches, latch)
	return n.drive(latch.state, cell{function: latchState, line: int32(latch.line)})
}
