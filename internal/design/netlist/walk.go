package netlist

// walk visits the items of a file, each after those that it reads. Its stack is
// a slice, so a circuit may be as deep as it is large.
type walk struct {
	// reads returns the items that must be visited before item.
	reads func(item uint32) []uint32
	visit func(item uint32) error
	// cycle describes a loop through item.
	cycle    func(item uint32) error
	progress []progress
	stack    []walkFrame
}

type progress uint8

const (
	unseen progress = iota
	entered
	visited
)

type walkFrame struct{ item, nextRead uint32 }

// from visits root and whatever it reads, unless that is done already.
func (w *walk) from(root uint32) error {
	if w.progress[root] == visited {
		return nil
	}
	w.enter(root)
	for len(w.stack) > 0 {
		top := &w.stack[len(w.stack)-1]
		reads := w.reads(top.item)
		for int(top.nextRead) < len(reads) && w.progress[reads[top.nextRead]] == visited {
			top.nextRead++
		}
		switch {
		case int(top.nextRead) == len(reads):
			if err := w.visit(top.item); err != nil {
				return err
			}
			w.progress[top.item] = visited
			w.stack = w.stack[:len(w.stack)-1]
		case w.progress[reads[top.nextRead]] == entered:
			return w.cycle(top.item)
		default:
			w.enter(reads[top.nextRead])
		}
	}
	return nil
}

func (w *walk) enter(item uint32) {
	w.progress[item] = entered
	w.stack = append(doubled(w.stack, 1), walkFrame{item: item})
}
