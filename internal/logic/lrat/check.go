// Package lrat checks refutations in the text form of LRAT (Cruz-Filipe and others, 2017), as they stream
// past. It takes only steps by unit propagation, and no RAT steps. It imports nothing else of lecast's.
package lrat

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// Stats counts what a proof has.
type Stats struct {
	Steps, Bytes int64
	// Live is the most clauses that were held at once, which is what the memory follows.
	Live int64
}

// Checker holds the clauses that have not been deleted.
type Checker struct {
	variables int32
	// isFalse is by literal. trail lists those that are.
	isFalse []bool
	trail   []literal
	clauses table
	// last is the highest clause number so far.
	last    int32
	refuted bool
	stats   Stats
}

// literal is twice a variable, plus one if it is negated.
type literal uint32

func literalOf(number int32) literal {
	if number < 0 {
		return literal(-number)<<1 | 1
	}
	return literal(number) << 1
}

// NewChecker starts with no clauses.
func NewChecker(variables int) *Checker {
	return &Checker{variables: int32(variables), isFalse: make([]bool, 2*variables+2)}
}

// Assume adds the formula's next clause, whose variables must be in range.
func (c *Checker) Assume(numbers []int32) {
	clause := make([]literal, len(numbers))
	for i, number := range numbers {
		clause[i] = literalOf(number)
	}
	c.last++
	c.clauses.put(c.last, clause)
}

// Check returns nil only if every line of the proof is right, and one derives the empty clause.
func (c *Checker) Check(ctx context.Context, proof io.Reader) (Stats, error) {
	s := scanner{source: proof, buffer: make([]byte, 1<<18)}
	for line := int64(1); ; line++ {
		if line%(1<<12) == 0 && ctx.Err() != nil {
			return c.stats, ctx.Err()
		}
		step, err := s.step()
		c.stats.Bytes = s.bytes
		switch {
		case errors.Is(err, io.EOF) && c.refuted:
			return c.stats, nil
		case errors.Is(err, io.EOF):
			return c.stats, errors.New("it ends before the empty clause")
		case err == nil && step.deletes:
			err = c.delete(step)
		case err == nil:
			err = c.add(step)
		}
		if err != nil {
			return c.stats, fmt.Errorf("line %d: %w", line, err)
		}
	}
}

func (c *Checker) delete(s step) error {
	if s.number < c.last {
		return fmt.Errorf("its number is below %d", c.last)
	}
	c.last = s.number
	for _, number := range s.clauses {
		if !c.clauses.remove(number) {
			return fmt.Errorf("there is no clause %d to delete", number)
		}
	}
	return nil
}

func (c *Checker) add(s step) error {
	if s.number <= c.last {
		return fmt.Errorf("its number is not above %d", c.last)
	}
	clause := make([]literal, len(s.literals))
	for i, number := range s.literals {
		if max(number, -number) > c.variables {
			return fmt.Errorf("the formula has no variable %d", max(number, -number))
		}
		clause[i] = literalOf(number)
	}
	err := c.follows(clause, s.clauses)
	for _, l := range c.trail {
		c.isFalse[l] = false
	}
	if c.trail = c.trail[:0]; err != nil {
		return err
	}
	c.clauses.put(s.number, clause)
	c.last, c.refuted = s.number, c.refuted || len(clause) == 0
	c.stats.Steps, c.stats.Live = c.stats.Steps+1, max(c.stats.Live, c.clauses.live)
	return nil
}

// follows makes a clause false, and requires that each hint then forces a literal until one is false too.
func (c *Checker) follows(clause []literal, hints []int32) error {
	conflict := false
	for _, l := range clause {
		conflict = conflict || c.isFalse[l^1]
		c.falsify(l)
	}
	for _, number := range hints {
		hint := c.clauses.get(number)
		if hint == nil {
			return fmt.Errorf("there is no clause %d to use as a hint", number)
		}
		if conflict {
			continue
		}
		var open literal
		for _, l := range hint {
			if c.isFalse[l] {
				continue
			}
			if open != 0 && open != l {
				return fmt.Errorf("hint %d leaves more than one literal open", number)
			}
			open = l
		}
		if conflict = open == 0; !conflict {
			c.falsify(open ^ 1)
		}
	}
	if !conflict {
		return errors.New("its hints lead to no conflict")
	}
	return nil
}

func (c *Checker) falsify(l literal) { c.isFalse[l], c.trail = true, append(c.trail, l) }
