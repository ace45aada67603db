package netlist

import "github.com/lecast/lecast/internal/system/prefetch"

// mention is a name in a gate's statement, not yet looked up. Names wait in
// [network.queue] so that the name table can fetch many at once.
type mention struct {
	name []byte
	// driver drives the named net. If its function is undriven, it has only a
	// line, and the net goes in pin.
	driver cell
	pin    uint32
}

// queuePins sets aside the pins of a cell, which [network.settle] connects.
func (n *network) queuePins(names [][]byte, line int) span {
	start := len(n.pins)
	n.pins = doubled(n.pins, len(names))[:start+len(names)]
	for i, name := range names {
		n.queue = append(n.queue, mention{name, cell{line: int32(line)}, uint32(start + i)})
	}
	return span{uint32(start), uint32(len(n.pins))}
}

// queueDriver has [network.settle] drive the named net. A fault may be an earlier cell's.
func (n *network) queueDriver(name []byte, driver cell) error {
	if n.queue = append(n.queue, mention{name: name, driver: driver}); len(n.queue) < prefetch.Batch {
		return nil
	}
	return n.settle()
}

// settle empties the queue. A reader calls it before any other use of the
// network and before it reports a fault, so that all happens in the file's order.
func (n *network) settle() error {
	queue := n.queue
	if len(queue) == 0 {
		return nil
	}
	n.queue = queue[:0]
	defer clear(queue) // so that the text can be freed
	hashes := make([]uint32, 0, 2*prefetch.Batch)
	for i := range queue {
		hashes = append(hashes, hashName(queue[i].name))
	}
	n.names.prefetch(hashes)
	for i, m := range queue {
		id := n.hashedNet(m.name, hashes[i], m.driver.line)
		if m.driver.function == undriven {
			n.pins[m.pin] = id
		} else if err := n.drive(id, m.driver); err != nil {
			return err
		}
	}
	return nil
}
