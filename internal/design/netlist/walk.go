package netlist

// Walk visits the items of a file, each after those that it reads. Its stack is
// a slice, so a circuit may be as deep as it is large.
type Walk struct {
	// Reads returns the items that must be visited before item.
	Reads func(item uint32) []uint32
	Visit func(item uint32) error
	// Cycle describes a loop through item.
	Cycle func(item uint32) error
	// Progress has an entry for each item.
	Progress []Progress
	stack    []walkFrame
}

// Progress says how far the walk is with an item.
type Progress uint8

// An item that is marked Visited beforehand is passed over.
const (
	unseen Progress = iota
	entered
	Visited
)

type walkFrame struct{ item, nextRead uint32 }

// From visits root and whatever it reads, unless that is done already.
func (w *Walk) From(root uint32) error {
	if w.Progress[root] == Visited {
		return nil
	}
	w.enter(root)
	for len(w.stack) > 0 {
		top := &w.stack[len(w.stack)-1]
		reads := w.Reads(top.item)
		for int(top.nextRead) < len(reads) && w.Progress[reads[top.nextRead]] == Visited {
			top.nextRead++
		}
		switch {
		case int(top.nextRead) == len(reads):
			if err := w.Visit(top.item); err != nil {
				return err
			}
			w.Progress[top.item] = Visited
			w.stack = w.stack[:len(w.stack)-1]
		case w.Progress[reads[top.nextRead]] == entered:
			return w.Cycle(top.item)
		default:
			w.enter(reads[top.nextRead])
		}
	}
	return nil
}

func (w *Walk) enter(item uint32) {
	w.Progress[item] = entered
	w.stack = append(Doubled(w.stack, 1), walkFrame{item: item})
}
