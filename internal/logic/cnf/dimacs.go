package cnf

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
)

// FormatVersion is written in the header of each DIMACS file.
const FormatVersion = 1

const (
	versionLine = "c lecast format %d\n"
	inputsLine  = "c inputs:"
	sizeLine    = "p cnf %d %d\n"
)

// Write writes f as DIMACS, followed by a unit clause for each literal of cube.
func (f *Formula) Write(w io.Writer, cube ...Lit) error { return f.write(w, f.spell, cube) }

// Repeated returns a [Formula.Write] for many cubes, which spells out the clauses only once.
func (f *Formula) Repeated() func(w io.Writer, cube ...Lit) error {
	var clauses bytes.Buffer
	f.spell(&clauses)
	return func(w io.Writer, cube ...Lit) error {
		return f.write(w, func(out io.Writer) { _, _ = out.Write(clauses.Bytes()) }, cube)
	}
}

// write gives clauses a writer that keeps its errors for the end.
func (f *Formula) write(w io.Writer, clauses func(io.Writer), cube []Lit) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, versionLine+inputsLine, FormatVersion)
	for input := 1; input <= f.Inputs; input++ {
		fmt.Fprintf(out, " %d", input)
	}
	fmt.Fprintf(out, "\n"+sizeLine, f.Variables, f.clauses+len(cube))
	clauses(out)
	for _, l := range cube {
		fmt.Fprintf(out, "%d 0\n", l)
	}
	return out.Flush()
}

func (f *Formula) spell(out io.Writer) {
	var text []byte
	for literals := range slices.Chunk(f.literals, 1<<11) {
		text = text[:0]
		for _, l := range literals {
			if l == 0 {
				text = append(text, "0\n"...)
			} else {
				text = append(strconv.AppendInt(text, int64(l), 10), ' ')
			}
		}
		_, _ = out.Write(text)
	}
}

// Read reads what [Formula.Write] wrote.
func Read(r io.Reader) (*Formula, error) {
	in := bufio.NewReader(r)
	var version, clauses int
	if _, err := fmt.Fscanf(in, versionLine, &version); err != nil {
		return nil, errors.New("its first line gives no lecast format version")
	}
	if version > FormatVersion {
		return nil, fmt.Errorf("it has format %d, and this lecast reads up to %d", version, FormatVersion)
	}
	inputs, _ := in.ReadBytes('\n')
	if !bytes.HasPrefix(inputs, []byte(inputsLine)) {
		return nil, errors.New("its second line does not list the inputs")
	}
	f := New(bytes.Count(inputs[len(inputsLine):], []byte(" ")))
	if _, err := fmt.Fscanf(in, sizeLine, &f.Variables, &clauses); err != nil {
		return nil, errors.New("its third line is no DIMACS header")
	}
	// A damaged header must not be able to ask for much memory.
	const usualLength, mostReserved = 4, 1 << 22
	f.literals = make([]Lit, 0, usualLength*min(max(clauses, 0), mostReserved))
	if err := f.readClauses(in); err != nil {
		return nil, err
	}
	if f.clauses != clauses {
		return nil, fmt.Errorf("it has %d clauses, and its header says %d", f.clauses, clauses)
	}
	return f, nil
}

func (f *Formula) readClauses(in io.Reader) error {
	var variable int
	var negative bool
	for text := make([]byte, 1<<14); ; {
		length, err := in.Read(text)
		for _, char := range text[:length] {
			switch char {
			case '-':
				negative = true
			case ' ', '\n':
				f.literals = append(f.literals, Lit(variable).NotIf(negative))
				if variable == 0 {
					f.clauses++
				}
				variable, negative = 0, false
			default:
				if variable = 10*variable + int(char-'0'); char-'0' > 9 || variable > f.Variables {
					return fmt.Errorf("clause %d is damaged", f.clauses+1)
				}
			}
		}
		if errors.Is(err, io.EOF) && (len(f.literals) == 0 || f.literals[len(f.literals)-1] == 0) {
			return nil
		} else if err != nil {
			return fmt.Errorf("clause %d: %w", f.clauses+1, err)
		}
	}
}
