package e2e

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/testkit"
)

// Icarus 11 departs from the standard in places: it evaluates an array's index wider
// than it is, fails on some selects within a word, and may extend the sign of a case's
// selector against unsigned items.
var standard = flag.Bool("standard", false, "also generate the Verilog that Icarus 11 gets wrong")

// signal is a vector of a generated design.
type signal struct {
	// alias is lecast's name for it, if that is another.
	name, alias string
	msb, lsb    int
	signed      bool
}

func (s signal) width() int { return max(s.msb, s.lsb) - min(s.msb, s.lsb) + 1 }

func (s signal) shape() string {
	return fmt.Sprintf("%s[%d:%d]", map[bool]string{true: "signed "}[s.signed], s.msb, s.lsb)
}

// bits names each bit, the least significant first.
func (s signal) bits() (names []string) {
	if s.width() == 1 {
		return []string{cmp.Or(s.alias, s.name)}
	}
	for i := range s.width() {
		names = append(names, fmt.Sprintf("%s[%d]", cmp.Or(s.alias, s.name), s.lsb+i*cmp.Compare(s.msb, s.lsb)))
	}
	return names
}

// array has the bounds of each dimension, and the shape of a word.
type array struct {
	signal
	bounds [][2]int
}

func (a array) words() []string {
	words := []string{a.name}
	for _, b := range a.bounds {
		var longer []string
		for _, word := range words {
			for i := min(b[0], b[1]); i <= max(b[0], b[1]); i++ {
				longer = append(longer, fmt.Sprintf("%s[%d]", word, i))
			}
		}
		words = longer
	}
	return words
}

// generator writes one side of a pair. Both sides make the same draws. The right
// one then respells some constructs, and may take the mutant at one site.
type generator struct {
	*rand.Rand
	module string
	// style is nil on the left.
	style        *rand.Rand
	sites, fault int
	// wild allows x and z as values.
	wild bool

	body, before    strings.Builder
	inputs, outputs []signal
	readable        []signal
	arrays          []array
	functions       []string
	// registers has each register and each word of a memory.
	registers []signal
	names     int
}

func oneOf[T any](g *generator, items ...T) T { return items[g.IntN(len(items))] }

// site is a place where the right side can be mutated.
func (g *generator) site(usual, mutant string) string {
	if g.sites++; g.sites == g.fault {
		return mutant
	}
	return usual
}

// either is a place where the right side can say much the same in other words.
func (g *generator) either(usual, respelt string) string {
	if g.style != nil && g.style.IntN(3) == 0 {
		return respelt
	}
	return usual
}

func (g *generator) printf(format string, args ...any) { fmt.Fprintf(&g.body, format+"\n", args...) }

func (g *generator) signal(prefix string, widest int) signal {
	g.names++
	s := signal{name: fmt.Sprint(prefix, g.names), lsb: oneOf(g, 0, 0, 0, 1, 3, -2), signed: g.IntN(3) == 0}
	if s.msb = s.lsb + g.IntN(widest); g.IntN(5) == 0 {
		s.msb, s.lsb = s.lsb, s.msb
	}
	return s
}

func (g *generator) digits(width int, alphabet string) string {
	digits := make([]byte, width)
	for i := range digits {
		digits[i] = alphabet[g.IntN(len(alphabet))]
	}
	return string(digits)
}

func (g *generator) constant() string {
	width, base := 1+g.IntN(5), oneOf(g, "'b", "'b", "'sb")
	spell := func(digits string) string { return fmt.Sprint(width, base, digits) }
	known, other, unknown := g.digits(width, "01"), g.digits(width, "01"), g.digits(width, oneOf(g, "01xx", "01xx", "01xx", "01x", "x", "x", "01xz", "z"))
	if g.wild && g.IntN(3) == 0 {
		return g.site(g.either(spell(unknown), spell(strings.ReplaceAll(unknown, "x", "1"))), spell(other))
	}
	return g.site(spell(known), spell(other))
}

func (g *generator) index(depth int) string {
	s := oneOf(g, g.inputs[3:]...)
	return oneOf(g,
		func() string { return g.site(s.name, "$unsigned("+s.name+")") },
		func() string { return g.site(s.name, "{"+s.name+"} & 2'd3") },
		func() string { return g.site(s.name, "$signed("+s.name+")") },
		func() string { return fmt.Sprint(s.name, oneOf(g, " + 1", " + 1'b1", " * 2")) },
		func() string { return "$signed(" + s.name + ") - 1" },
		func() string { return g.expression(depth - 1) },
	)()
}

func (g *generator) selectOf(s signal, depth int) string {
	low := min(s.msb, s.lsb)
	return oneOf(g,
		func() string { return fmt.Sprintf("[%d]", low+g.IntN(s.width())) },
		func() string { return "[" + g.index(depth) + "]" },
		func() string {
			return fmt.Sprintf("[%s %s %d]", g.index(depth), oneOf(g, "+:", "-:"), 1+g.IntN(min(3, s.width())))
		},
	)()
}

func (g *generator) element(a array, depth int) string {
	text := a.name
	for k, b := range a.bounds {
		index := g.index(depth)
		if !*standard || !strings.ContainsAny(index, "acmoprtw") {
			// The input keeps it from being a constant.
			index = fmt.Sprintf("%s({%s ^ (%s)})", oneOf(g, "$signed", "$unsigned"), g.inputs[3].name, regexp.MustCompile(`( [-+*] )(\d)$`).ReplaceAllString(index, "${1}4'd$2"))
			if s := oneOf(g, g.inputs[3:]...); g.IntN(2) == 0 {
				index = g.site(s.name, "$signed("+s.name+")")
			}
		}
		if len(a.bounds) > 1 {
			index = "$unsigned(" + index + ") + 0" // Icarus crashes on a narrow one
		} else if min(b[0], b[1]) > 0 {
			index = "(" + index + ") + 0" // Icarus wraps a narrow signed one as it subtracts the lower bound
		}
		if k > 0 {
			// Every Icarus lets an inner index reach the next row.
			index = fmt.Sprintf("%s[%d] ? %d : %d", g.inputs[4].name, g.inputs[4].lsb, b[0], b[1])
		}
		text += "[" + index + "]"
	}
	switch {
	case a.width() == 1 || g.IntN(4) > 0:
		return text
	case *standard:
		return text + g.selectOf(a.signal, depth)
	}
	return text + fmt.Sprintf("[%s[%d] ? %d : %d]", g.inputs[3].name, g.inputs[3].lsb, a.msb, a.lsb)
}

var (
	unaryOperators  = strings.Fields("~ - ! & | ^ ~& ~| ~^ +")
	binaryOperators = strings.Fields("+ - * & | ^ ~^ == != < <= > >= && || << >> <<< >>> === !== + - & | ^ / % **")
)

func (g *generator) expression(depth int) string {
	s, inner := oneOf(g, g.readable...), func() string { return g.expression(depth - 1) }
	choice := g.IntN(16)
	if depth <= 0 {
		choice = g.IntN(4)
	}
	switch {
	case choice == 0:
		return g.constant()
	case choice == 4 && s.width() > 1:
		return s.name + g.selectOf(s, depth)
	case (choice == 5 || choice == 6) && len(g.arrays) > 0:
		return g.element(oneOf(g, g.arrays...), depth)
	case choice == 7:
		return fmt.Sprintf("(%s%s)", g.site(oneOf(g, unaryOperators...), oneOf(g, unaryOperators...)), "("+inner()+")")
	case choice == 8:
		c, a, b := inner(), inner(), inner()
		return g.site(g.either(fmt.Sprintf("(%s ? %s : %s)", c, a, b), fmt.Sprintf("(!(%s) ? %s : %s)", c, b, a)), fmt.Sprintf("(%s ? %s : %s)", c, b, a))
	case choice == 9:
		return fmt.Sprintf(oneOf(g, "{%s, %s}", "{2{%s, %s}}"), s.name, oneOf(g, g.readable...).name)
	case choice == 10 && len(g.functions) > 0:
		return fmt.Sprintf("%s(%s, %s)", oneOf(g, g.functions...), inner(), inner())
	case choice == 10:
		return g.site(oneOf(g, "$signed", "$unsigned"), "") + "(" + inner() + ")"
	case choice > 10:
		a, operator, b := inner(), g.site(oneOf(g, binaryOperators...), oneOf(g, binaryOperators...)), inner()
		if operator == "**" { // Icarus takes an unsigned base of all ones for -1
			b = "$unsigned(" + b + ")"
		}
		if slices.Contains(strings.Fields("+ * & | ^ == != && ||"), operator) {
			return g.either(fmt.Sprintf("(%s %s %s)", a, operator, b), fmt.Sprintf("(%s %s %s)", b, operator, a))
		}
		return fmt.Sprintf("(%s %s %s)", a, operator, b)
	}
	return g.site(s.name, oneOf(g, g.readable...).name)
}

// statement assigns to parts of a target, which yields one each time.
func (g *generator) statement(target func() string, operator string, depth int) string {
	inner := func() string { return g.statement(target, operator, depth-1) }
	switch choice := g.IntN(7); {
	case depth > 0 && choice == 4:
		return g.loop(inner)
	case depth > 0 && choice == 0:
		return fmt.Sprintf("begin if (%s) %s end", g.expression(2), inner())
	case depth > 0 && choice == 1:
		return fmt.Sprintf("begin if (%s) %s else %s end", g.expression(2), inner(), inner())
	case depth > 0 && choice == 2:
		return fmt.Sprintf("begin %s %s end", inner(), inner())
	case depth > 0 && choice == 3:
		keywords := []string{"case", "case", "casez", "casex"}
		keyword, selector := g.site(oneOf(g, keywords...), oneOf(g, keywords...)), g.expression(1)
		if !*standard {
			selector = "{" + selector + "}"
		}
		text := fmt.Sprintf("%s (%s)\n", keyword, selector)
		for range 1 + g.IntN(4) {
			width := 1 + g.IntN(3)
			item := g.site(fmt.Sprint(width, oneOf(g, "'b", "'b", "'sb"), g.digits(width, "000111xz?")), g.constant())
			text += fmt.Sprintf("    %s: %s\n", oneOf(g, item, item, item+", "+g.constant(), g.expression(0)), inner())
		}
		if g.IntN(2) == 0 {
			text += "    default: " + inner()
		}
		return text + " endcase"
	}
	return fmt.Sprintf("%s %s %s;", target(), operator, g.expression(2))
}

// loop repeats a statement a few times, with a variable that may wrap around.
func (g *generator) loop(body func() string) string {
	counter, step := g.signal("k", 1), oneOf(g, "1", "1'b1", "3", "2'sb11")
	counter.msb, counter.lsb = 1+g.IntN(2), 0
	first, declared := g.digits(counter.width(), "01"), "reg "+counter.shape()
	// An odd step reaches every value of a vector.
	header := fmt.Sprintf("%s = %d'b%s; %[1]s != %[2]d'b%[4]s; %[1]s = %[1]s + %[5]s", counter.name, len(first), first, g.digits(len(first), "01"), step)
	if g.IntN(3) == 0 {
		declared, header = "integer", fmt.Sprintf("%s = %s; %[1]s < %[3]s; %[1]s = %[1]s + 1'b1", counter.name, oneOf(g, "0", "-1", "2'b11", "2'sb11"), g.site("4", "3"))
	}
	if g.IntN(5) == 0 {
		return fmt.Sprintf("repeat (%s) %s", g.site(oneOf(g, "2", "2'b11", "2'sb11"), "0"), body())
	}
	g.readable = append(g.readable, counter)
	defer func() { g.readable = g.readable[:len(g.readable)-1] }()
	return fmt.Sprintf("begin : in_%s %s %[1]s; for (%[3]s) %s end", counter.name, declared, header, body())
}

// parameter is a constant expression, which Yosys works out for itself.
func (g *generator) parameter() {
	s, p, q := g.signal("n", 5), g.signal("n", 4), g.signal("n", 4)
	wild := g.wild
	g.wild = false
	g.printf("  parameter %s %s = %s;\n  parameter %s %s = %s;", p.shape(), p.name, g.constant(), q.shape(), q.name, g.constant())
	g.apart([]signal{p, q}, func() { g.printf("  localparam %s %s = %s;", s.shape(), s.name, g.expression(2)) })
	g.wild = wild
	g.finish(s)
}

func (g *generator) partsOf(s signal) func() string {
	return func() string {
		if s.width() > 1 && g.IntN(2) == 0 {
			return s.name + g.selectOf(s, 1)
		}
		return s.name
	}
}

// expose makes an output of an expression.
func (g *generator) expose(expression string, width int) {
	g.names++
	output := signal{name: fmt.Sprint("y", g.names), msb: width - 1}
	g.outputs = append(g.outputs, output)
	g.printf("  assign %s = %s;", output.name, expression)
}

func (g *generator) finish(s signal) {
	g.readable = append(g.readable, s)
	g.expose(s.name, s.width()+g.IntN(2))
}

func (g *generator) wire() {
	s := g.signal("w", 6)
	if g.wild && g.IntN(5) == 0 {
		g.printf("  %s %s %s;", oneOf(g, "wire", "reg"), s.shape(), s.name)
		g.readable = append(g.readable, s)
		return
	}
	g.printf("  wire %s %s = %s;", s.shape(), s.name, g.expression(3))
	g.finish(s)
}

// wake reads the inputs, since a simulator never runs a block that reads nothing.
func (g *generator) wake() string {
	g.names++
	g.printf("  reg wake%d;", g.names)
	return fmt.Sprintf("wake%d = %s;", g.names, g.inputs[3].name)
}

func (g *generator) block() {
	s := g.signal("c", 6)
	g.printf("  reg %s %s;", s.shape(), s.name)
	g.printf("  always @* begin %s %s = %s;", g.wake(), s.name, g.expression(1))
	g.readable = append(g.readable, s)
	g.printf("    %s\n  end", g.statement(g.partsOf(s), "=", 2))
	g.finish(s)
}

func (g *generator) array(prefix string) array {
	a := array{signal: g.signal(prefix, 3)}
	text := fmt.Sprintf("  reg %s %s", a.shape(), a.name)
	for range oneOf(g, 1, 1, 1, 2) {
		b := [2]int{oneOf(g, 0, 0, 0, 1, 2, 5)}
		if b[1] = b[0] + 1 + g.IntN(3); g.IntN(3) == 0 {
			b[0], b[1] = b[1], b[0]
		}
		a.bounds, text = append(a.bounds, b), text+fmt.Sprintf(" [%d:%d]", b[0], b[1])
	}
	g.printf("%s;", text)
	return a
}

func (g *generator) exposeWords(a array) {
	g.expose("{"+strings.Join(a.words(), ", ")+"}", a.width()*len(a.words()))
	g.arrays = append(g.arrays, a)
	g.expose(g.element(a, 1), a.width()+1)
}

func (g *generator) table() {
	a, start := g.array("t"), "  initial begin"
	constant := g.IntN(2) == 0
	if !constant {
		start = "  always @* begin " + g.wake()
	}
	for _, word := range a.words() {
		start += fmt.Sprintf(" %s = %s;", word, g.constant())
	}
	if g.printf("%s", start); !constant {
		if len(a.bounds) == 1 && g.IntN(2) == 0 {
			g.printf("    begin : loop%d integer i; for (i = %d; i < %s; i = i + 1) %s[i] = %s + i; end",
				g.names, g.IntN(3)-1, g.site(fmt.Sprint(2+g.IntN(7)), "1"), a.name, g.expression(1))
		}
		g.printf("    %s", g.statement(func() string { return g.element(a, 1) }, "=", 1))
	}
	g.printf("  end")
	g.exposeWords(a)
}

func (g *generator) memory() {
	a := g.array("m")
	for i, word := range a.words() {
		// lecast counts the bits of a word from 0, and the words of several dimensions too.
		r := signal{name: word, msb: a.width() - 1}
		if len(a.bounds) > 1 {
			r.alias = fmt.Sprintf("%s[%d]", a.name, i)
		}
		g.registers = append(g.registers, r)
	}
	g.exposeWords(a)
	g.printf("  always @(posedge clk) %s", g.statement(func() string { return g.element(a, 1) }, "<=", 1))
}

func (g *generator) register() {
	s := g.signal("r", 4)
	g.printf("  reg %s %s%s;", s.shape(), s.name, oneOf(g, "", "", " = 1"))
	g.finish(s)
	g.registers = append(g.registers, s)
	reset := oneOf(g, [2]string{"", "rst & !rst_n"}, [2]string{"", "rst"}, [2]string{" or posedge rst", "rst"}, [2]string{" or negedge rst_n", "!rst_n"})
	g.printf("  always @(posedge clk%s)\n    if (%s) %s <= %s;\n    else %s", reset[0], reset[1], s.name, g.constant(), g.statement(g.partsOf(s), "<=", 2))
}

// apart generates with other signals in sight.
func (g *generator) apart(inputs []signal, generate func()) {
	saved := [2][]signal{g.readable, g.inputs}
	arrays, functions := g.arrays, g.functions
	g.readable, g.inputs, g.arrays, g.functions = inputs, slices.Concat(g.inputs[:3], inputs), nil, nil
	generate()
	g.readable, g.inputs, g.arrays, g.functions = saved[0], saved[1], arrays, functions
}

func (g *generator) function() {
	f, p, q := g.signal("f", 5), g.signal("p", 4), g.signal("p", 4)
	g.apart([]signal{p, q}, func() {
		g.printf("  function %s %s(input %s %s, input %s %s);\n    begin %[2]s = %[7]s; %s end\n  endfunction",
			f.shape(), f.name, p.shape(), p.name, q.shape(), q.name, g.expression(2), g.statement(g.partsOf(f), "=", 1))
	})
	g.functions = append(g.functions, f.name)
}

func (g *generator) instance() {
	y, p, q, outer := g.signal("o", 5), g.signal("p", 4), g.signal("p", 4), g.signal("w", 5)
	g.apart([]signal{p, q}, func() {
		fmt.Fprintf(&g.before, "module %s_%s(input %s %s, input %s %s, output %s %[2]s);\n  assign %[2]s = %[8]s;\nendmodule\n",
			g.module, y.name, p.shape(), p.name, q.shape(), q.name, y.shape(), g.expression(2))
	})
	g.printf("  wire %s %s;\n  %s_%s u%[4]s(%s, {1'b0, %s}, %[2]s);", outer.shape(), outer.name, g.module, y.name, oneOf(g, g.readable...).name, g.expression(1))
	g.finish(outer)
}

// generated is a module, with its ports and its state.
type generated struct {
	module, text               string
	inputs, outputs, registers []signal
	sites                      int
}

// generate writes the left side of a pair if fault is negative, and otherwise the
// right, with the mutant at that site, from 1.
func generate(seed, fault int) generated {
	g := &generator{Rand: testkit.Random(seed), module: "spec", fault: fault}
	if fault >= 0 {
		g.module, g.style = "impl", rand.New(rand.NewPCG(uint64(seed), 7))
	}
	g.wild, g.inputs = g.IntN(2) == 0, []signal{{name: "clk"}, {name: "rst"}, {name: "rst_n"}}
	for range 3 {
		g.inputs = append(g.inputs, g.signal("a", 4))
	}
	g.readable = slices.Clone(g.inputs[3:])
	for items := 1 + g.IntN(3); items > 0 || len(g.outputs) == 0; items-- {
		oneOf(g, g.wire, g.wire, g.block, g.block, g.table, g.table, g.memory, g.register, g.register, g.function, g.instance, g.parameter)()
	}
	var ports []string
	for i, s := range slices.Concat(g.inputs, g.outputs) {
		ports = append(ports, fmt.Sprint(map[bool]string{true: "input ", false: "output "}[i < len(g.inputs)], s.shape(), " ", s.name))
	}
	text := fmt.Sprintf("%smodule %s(%s);\n%sendmodule\n", g.before.String(), g.module, strings.Join(ports, ", "), g.body.String())
	return generated{g.module, text, g.inputs, g.outputs, g.registers, g.sites}
}
