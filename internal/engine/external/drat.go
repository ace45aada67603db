package external

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/engine/worker"
	"github.com/lecast/lecast/internal/logic/proof"
	"github.com/lecast/lecast/internal/system/process"
)

// withoutNewVariables turns off bounded variable addition, whose steps are not by unit propagation.
const withoutNewVariables = "--factor=false"

// proofOptions returns those that a solver needs for a proof. Only newer versions have the option, and the others refuse it.
func proofOptions(path string) []string {
	if name := strings.ToLower(filepath.Base(path)); !strings.HasPrefix(name, "kissat") && !strings.HasPrefix(name, "cadical") {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	command := exec.CommandContext(ctx, path, "--help")
	command.WaitDelay = drainTime
	if help, _ := command.Output(); bytes.Contains(help, []byte("--factor=")) {
		return []string{withoutNewVariables}
	}
	return nil
}

// confirm lets an answer of Unsat stand only if the solver's DRAT proof holds, and stores that with its hints.
func (e guest) confirm(ctx context.Context, answer solver.Answer, drat string, cube worker.Cube) solver.Answer {
	if answer.Status == solver.Sat || answer.Status == solver.Timeout {
		return answer
	}
	start := process.CPU()
	log := proof.NewWriter(filepath.Dir(cube.Proof), e.formula.Len()+len(cube.Literals))
	defer log.Close()
	var s sat.Solver
	flaw := errors.New(answer.Message)
	if answer.Status == solver.Unsat {
		s.Load(e.formula, cube.Literals, log)
		flaw = replay(ctx, sat.NewReplay(&s), drat, e.formula.Variables)
	}
	switch {
	case flaw == nil:
		if err := log.Store(cube.Proof, []proof.ID{s.Derived()}); err != nil {
			return answer.Unwritten(err)
		}
	case ctx.Err() != nil:
		answer = solver.Answer{Status: solver.Timeout, Interrupted: true, Cost: answer.Cost}
	default:
		// Solvers say nothing of a failed write, or stop with no verdict.
		if err := hasRoom(drat); err != nil {
			return answer.Unwritten(fmt.Errorf("%w (TMPDIR names the folder)", err))
		}
		if answer.Status == solver.Unsat {
			return answer.Failed(solver.FalseProof, "answered UNSAT, but its proof does not hold: %v", flaw)
		}
	}
	answer.Cost.Seconds += (process.CPU() - start).Seconds()
	return answer
}

// hasRoom finds out whether a file can grow.
func hasRoom(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(make([]byte, 1<<16))
	return cmp.Or(err, file.Close())
}

// replay returns the flaw of a proof, or nil if it leads to the empty clause.
func replay(ctx context.Context, r *sat.Replay, path string, variables int) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("it wrote none to the file that was its last argument")
	} else if err != nil {
		return err
	}
	defer file.Close()
	d := newDRAT(file, variables)
	for step := 1; !r.Refuted(); step++ {
		clause, deletes, err := d.next()
		switch {
		case errors.Is(err, io.EOF) && r.Add(nil):
		case errors.Is(err, io.EOF):
			return errors.New("it ends before the empty clause")
		case err != nil:
			return fmt.Errorf("step %d %w", step, err)
		case step%(1<<8) == 0 && ctx.Err() != nil:
			return ctx.Err()
		case deletes:
			r.Delete(clause)
		case !r.Add(clause):
			return fmt.Errorf("step %d does not follow by unit propagation", step)
		}
	}
	return nil
}

// dratReader takes either form of DRAT.
type dratReader struct {
	in        *bufio.Reader
	isBinary  bool
	variables uint64
	clause    []sat.Lit
}

var errNoDRAT = errors.New("is not DRAT")

func newDRAT(r io.Reader, variables int) *dratReader {
	in := bufio.NewReaderSize(r, 1<<16)
	start, _ := in.Peek(in.Size()) // a failure shows again
	// Each binary step ends in a zero byte, and text has none.
	return &dratReader{in: in, isBinary: bytes.IndexByte(start, 0) >= 0, variables: uint64(variables)}
}

// next returns [io.EOF] after the last step, and in the middle of one.
func (d *dratReader) next() (clause []sat.Lit, deletes bool, err error) {
	read := d.textLiteral
	if d.isBinary {
		read = func() (uint64, error) { return binary.ReadUvarint(d.in) }
	}
	if deletes, err = d.kind(); err != nil {
		return nil, false, err
	}
	for d.clause = d.clause[:0]; ; {
		switch l, err := read(); {
		case errors.Is(err, io.ErrUnexpectedEOF):
			return nil, false, io.EOF
		case err != nil || l == 0:
			return d.clause, deletes, err
		case l/2 == 0 || l/2 > d.variables:
			return nil, false, fmt.Errorf("has variable %d, which the formula lacks; solve.args must turn off bounded variable addition, as with %s", l/2, withoutNewVariables)
		default:
			d.clause = append(d.clause, sat.Lit(l))
		}
	}
}

func (d *dratReader) kind() (deletes bool, err error) {
	for {
		switch char, err := d.in.ReadByte(); {
		case err != nil || char == 'd' || char == 'a' && d.isBinary:
			return char == 'd', err
		case d.isBinary:
			return false, errNoDRAT
		case char == 'c':
			_, _ = d.in.ReadString('\n') // a failure shows again
		case char > ' ':
			return false, d.in.UnreadByte()
		}
	}
}

// textLiteral numbers literals as the binary form does.
func (d *dratReader) textLiteral() (uint64, error) {
	var variable, negated uint64
	for digits := 0; ; {
		switch char, err := d.in.ReadByte(); {
		case char <= ' ' && digits > 0:
			return 2*variable + negated, nil
		case err != nil:
			return 0, err
		case char == '-' && digits == 0:
			negated = 1
		case char-'0' <= 9 && variable <= math.MaxInt32:
			variable, digits = 10*variable+uint64(char-'0'), digits+1
		case char > ' ':
			return 0, errNoDRAT
		}
	}
}
