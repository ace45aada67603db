package netlist

import "github.com/lecast/lecast/internal/system/prefetch"

// mention is a name in a gate's statement, not yet looked up. Names wait in
// [Network.queue] so that the name table can fetch many at once.
type mention struct {
	name []byte
	// driver drives the named net. If its function is undriven, it has only a
	// line, and the net goes in pin.
	driver Cell
	pin    uint32
}

// QueuePins sets aside the pins of a cell, which [Network.Settle] connects.
func (n *Network) QueuePins(names [][]byte, line int) Span {
	start := len(n.Pins)
	n.Pins = Doubled(n.Pins, len(names))[:start+len(names)]
	for i, name := range names {
		n.queue = append(n.queue, mention{name, Cell{Line: int32(line)}, uint32(start + i)})
	}
	return Span{uint32(start), uint32(len(n.Pins))}
}

// QueueDriver has [Network.Settle] drive the named net. A fault may be an earlier cell's.
func (n *Network) QueueDriver(name []byte, driver Cell) error {
	if n.queue = append(n.queue, mention{name: name, driver: driver}); len(n.queue) < prefetch.Batch {
		return nil
	}
	return n.Settle()
}

// Settle empties the queue. A reader calls it before any other use of the
// network and before it reports a fault, so that all happens in the file's order.
func (n *Network) Settle() error {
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
		id := n.hashedNet(m.name, hashes[i], m.driver.Line)
		if m.driver.Function == Undriven {
			n.Pins[m.pin] = id
		} else if err := n.drive(id, m.driver); err != nil {
			return err
		}
	}
	return nil
}
