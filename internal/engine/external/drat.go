package external

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/lecast/lecast/internal/engine/sat"
)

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
