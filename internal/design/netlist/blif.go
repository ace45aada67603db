package netlist

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
)

// blifRemarks are the directives that say nothing about logic: SIS's delay
// constraints, and Yosys's names and attributes.
var blifRemarks = strings.Fields(`.area .delay .wire_load_slope .wire .input_arrival .default_input_arrival
	.output_required .default_output_required .input_drive .default_input_drive .max_input_load
	.default_max_input_load .output_load .default_output_load .and_gate_delay .cycle .clock_event
	.input_required .output_arrival .attr .attrib .param .cname`)

type model struct {
	network
	name      string
	line      int
	instances []instance
	// clocks are the nets of .clock lines.
	clocks    []net
	blackBox  bool
	dontCares bool
}

// instance is a .subckt line.
type instance struct {
	model    string
	line     int
	bindings []binding
}

type binding struct {
	formal []byte
	actual net
}

type blifReader struct {
	lines
	// words is the current statement, which starts on line.
	words [][]byte
	line  int

	models []*model
	// open is the model being read, or nil after .end.
	open *model
}

func readBLIF(text []byte, top string) (Circuit, []string, error) {
	flat, notices, err := readNetwork(text, top)
	if err != nil {
		return Circuit{}, nil, err
	}
	circuit, err := flat.circuit()
	return circuit, notices, err
}

// readNetwork returns the top model of a BLIF file, flattened.
func readNetwork(text []byte, top string) (*network, []string, error) {
	r := blifReader{lines: lines{rest: text}}
	for r.advance(); len(r.words) > 0; {
		if err := r.statement(); err != nil {
			return nil, nil, cmp.Or(r.settle(), err)
		}
	}
	if err := r.settle(); err != nil {
		return nil, nil, err
	}
	flat, notices, err := flatten(r.models, top)
	if r.open != nil {
		notices = append(notices, "has no .end; check that it is not truncated")
	}
	return flat, notices, err
}

func (r *blifReader) settle() error {
	if r.open == nil {
		return nil
	}
	return r.open.settle()
}

// advance reads the next statement, joining lines that end in a backslash.
func (r *blifReader) advance() {
	r.words = r.words[:0]
	for line, ok := r.nextCode(); ok; line, ok = r.nextCode() {
		if len(r.words) == 0 {
			r.line = r.number
		}
		line, continued := bytes.CutSuffix(line, []byte(`\`))
		if r.words = appendWords(r.words, line); len(r.words) > 0 && (!continued || r.atDirective()) {
			return
		}
	}
}

// atDirective reports whether a directive comes next. Some tools end every line
// of a list with a backslash, the last one too.
func (r *blifReader) atDirective() bool {
	ahead := r.lines
	line, _ := ahead.nextCode()
	word, _ := cutWord(line)
	return slices.Contains([]string{".inputs", ".outputs", ".names", ".latch", ".subckt", ".end"}, string(word))
}

// statement handles the current statement and moves past it.
func (r *blifReader) statement() error {
	keyword := r.words[0]
	if string(keyword) != ".names" {
		if err := r.settle(); err != nil {
			return err
		}
	}
	if string(keyword) == ".model" || len(r.models) == 0 {
		r.open = &model{line: r.line}
		if r.models = append(r.models, r.open); len(r.models) == 1 {
			r.open.reserve(bytes.Count(r.rest, []byte(".names")))
		}
	}
	switch {
	case r.open == nil && string(keyword) != ".end":
		return faultAt(r.line, "expected .model after .end, but found %s", quote(keyword))
	case string(keyword) == ".names":
		return r.names()
	case string(keyword) == ".exdc":
		r.open.dontCares = true
		for len(r.words) > 0 && string(r.words[0]) != ".end" && string(r.words[0]) != ".model" {
			r.advance()
		}
		return nil
	}
	err := r.directive(string(keyword), r.words[1:])
	r.advance()
	return err
}

func (r *blifReader) directive(keyword string, args [][]byte) error {
	m := r.open
	switch keyword {
	case ".model":
		m.name = string(bytes.Join(args, []byte(" ")))
	case ".end":
		r.open = nil
	case ".inputs":
		for _, name := range args {
			if err := m.addInput(name, r.line); err != nil {
				return err
			}
		}
	case ".outputs":
		for _, name := range args {
			m.addOutput(name, r.line)
		}
	case ".clock":
		for _, name := range args {
			m.clocks = append(m.clocks, m.net(name, r.line))
		}
	case ".conn", ".barbuf":
		if len(args) != 2 {
			return faultAt(r.line, "%s takes two nets, not %d", keyword, len(args))
		}
		return m.join(m.net(args[0], r.line), m.net(args[1], r.line), r.line)
	case ".latch":
		return r.latch(args)
	case ".subckt", ".gate":
		return r.instance(args)
	case ".blackbox":
		m.blackBox = true
	case ".search":
		return faultAt(r.line, ".search is not supported; append the models of that file to this one")
	default:
		if keyword[0] != '.' {
			return faultAt(r.line, "expected a directive such as .names, but found %s", quote(keyword))
		}
		if !slices.Contains(blifRemarks, keyword) {
			return faultAt(r.line, "directive %s is not supported; write the logic as .names, .latch and .subckt", quote(keyword))
		}
	}
	return nil
}

// names reads a .names statement and the rows of its cover.
func (r *blifReader) names() error {
	if len(r.words) < 2 {
		return faultAt(r.line, ".names needs an output net")
	}
	m, columns := r.open, len(r.words)-2
	driver := cell{function: cover, line: int32(r.line), pins: m.queuePins(r.words[1:1+columns], r.line)}
	output := r.words[1+columns]
	start, rows := len(m.tables), 0
	for r.advance(); len(r.words) > 0 && r.words[0][0] != '.'; r.advance() {
		last := len(r.words) - 1
		value, rowStart := string(r.words[last]), len(m.tables)
		for _, part := range r.words[:last] {
			m.tables = append(doubled(m.tables, len(part)), part...)
		}
		row := m.tables[rowStart:]
		switch {
		case len(row) != columns || value != "0" && value != "1" || slices.ContainsFunc(row, isNoCoverEntry):
			return faultAt(r.line, "expected %s of 0, 1 or - and then 0 or 1, but found %s", count(columns, "entry", "entries"), quote(bytes.Join(r.words, []byte(" "))))
		case rows > 0 && driver.invert != (value == "0"):
			return faultAt(r.line, "the cover of net %s mixes rows for 0 and rows for 1", quote(output))
		}
		driver.invert = value == "0"
		rows++
	}
	driver.table = span{uint32(start), uint32(len(m.tables))}
	switch {
	case rows == 0:
		driver.function, driver.invert, driver.pins = conjunction, true, span{}
	case columns == 0:
		driver.function = conjunction
	}
	return m.queueDriver(output, driver)
}

func isNoCoverEntry(entry byte) bool { return entry != '0' && entry != '1' && entry != '-' }

// latch reads the arguments of: .latch INPUT OUTPUT [TYPE CLOCK] [RESET]
func (r *blifReader) latch(args [][]byte) error {
	if len(args) < 2 || len(args) > 5 {
		return faultAt(r.line, "expected .latch INPUT OUTPUT [TYPE CLOCK] [RESET]")
	}
	m := r.open
	latch := networkLatch{next: m.net(args[0], r.line), state: m.net(args[1], r.line), reset: ResetUnknown, line: r.line}
	if len(args)%2 == 1 {
		switch reset := string(args[len(args)-1]); reset {
		case "0":
			latch.reset = ResetZero
		case "1":
			latch.reset = ResetOne
		case "2", "3":
		default:
			return faultAt(r.line, "a latch's reset value is 0, 1, 2 or 3, not %s", quote(reset))
		}
	}
	if len(args) < 4 {
		return m.addLatch(latch)
	}
	kind, clocked := string(args[2]), string(args[3]) != "NIL"
	switch {
	case kind == "re" && !clocked:
		return m.addLatch(latch)
	case !clocked:
		return faultAt(r.line, "a latch of type %s needs a clock to be compared; name one in the place of NIL", quote(kind))
	case kind == "re" || kind == "fe":
		latch.trigger = RisingEdge
	case kind == "ah" || kind == "al":
		latch.trigger = HighLevel
	default:
		return faultAt(r.line, "latch type %s cannot be compared; the supported types are re, fe, ah and al", quote(kind))
	}
	latch.clock, latch.invertClock = m.net(args[3], r.line), kind == "fe" || kind == "al"
	return m.addLatch(latch)
}

// instance reads the arguments of: .subckt MODEL FORMAL=ACTUAL...
func (r *blifReader) instance(args [][]byte) error {
	if len(args) == 0 {
		return faultAt(r.line, "a subcircuit needs the name of its model")
	}
	use := instance{model: string(args[0]), line: r.line, bindings: make([]binding, 0, len(args)-1)}
	for _, arg := range args[1:] {
		formal, actual, found := bytes.Cut(arg, []byte("="))
		if !found || len(formal) == 0 {
			return faultAt(r.line, "expected PORT=NET, but found %s", quote(arg))
		}
		if len(actual) > 0 {
			use.bindings = append(use.bindings, binding{formal, r.open.net(actual, r.line)})
		}
	}
	r.open.instances = append(r.open.instances, use)
	return nil
}
