package proof

import (
	"cmp"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
)

// A fragment is read from its end, since it is written from the last step back. It has the signature,
// blocks of steps, and last its head. Each block is followed by its length and its CRC.
// All other numbers are varints.
//
//	head   the number of premises, then the conclusions
//	step   the gap from the block's last step, the numbers of literals and of hints, then those
//	hint   4 × a premise + 2, or 4 × the distance back to a step, + 1 at its last use

const (
	signature   = "lecast proof 1\n"
	trailerSize = 8

	isLastUse = 1
	isPremise = 2
)

// ErrDamaged says that a file is no whole fragment.
var ErrDamaged = errors.New("it is no whole proof")

func encodeHint(step, hint, premises ID, isLast bool) uint32 {
	switch {
	case hint <= premises:
		return uint32(hint)<<2 | isPremise
	case isLast:
		return uint32(step-hint)<<2 | isLastUse
	}
	return uint32(step-hint) << 2
}

func appendNumbers[Number ~uint32](text []byte, numbers ...Number) []byte {
	for _, number := range numbers {
		if number < 1<<14 {
			// Nearly all are this small, and a branch on which of the two lengths it is would be mispredicted.
			long := int(min(number>>7, 1))
			text = append(text, byte(number&0x7f)|byte(long<<7), byte(number>>7))[:len(text)+1+long]
		} else {
			text = binary.AppendUvarint(text, uint64(number))
		}
	}
	return text
}

func appendHead(text []byte, premises ID, conclusions []ID) []byte {
	return appendNumbers(appendNumbers(text, premises), conclusions...)
}

// appendSteps leaves out those that are nil.
func appendSteps(text []byte, first ID, steps [][]uint32) []byte {
	var last ID
	for i, step := range steps {
		if id := first + ID(i); step != nil {
			text, last = appendNumbers(appendNumbers(text, id-last), step[:2+step[0]+step[1]]...), id
		}
	}
	return text
}

func writeBlock(out io.Writer, text []byte) error {
	_, err := out.Write(binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(text, uint32(len(text))), crc32.ChecksumIEEE(text)))
	return err
}

// readBlocks visits the numbers of a fragment's head, and then those of each block of steps.
func readBlocks(f *io.SectionReader, visit func(numbers []uint32) error) error {
	var text []byte
	var numbers []uint32
	end := f.Size()
	take := func(size int64) error {
		if end -= size; end < 0 {
			return ErrDamaged
		}
		text = slices.Grow(text[:0], int(size))[:size]
		_, err := io.ReadFull(io.NewSectionReader(f, end, size), text)
		return err
	}
	if end <= int64(len(signature)) {
		return ErrDamaged
	}
	for end > int64(len(signature)) {
		if err := take(trailerSize); err != nil {
			return err
		}
		size, sum := binary.LittleEndian.Uint32(text), binary.LittleEndian.Uint32(text[4:])
		if err := take(int64(size)); err != nil || crc32.ChecksumIEEE(text) != sum {
			return cmp.Or(err, ErrDamaged)
		}
		if visit == nil {
			continue
		}
		numbers = numbers[:0]
		number, shift := uint32(0), 0
		for _, b := range text {
			if number, shift = number|uint32(b&0x7f)<<shift, shift+7; b < 0x80 {
				numbers, number, shift = append(numbers, number), 0, 0
			}
		}
		if err := visit(numbers); err != nil {
			return err
		}
	}
	if err := take(end); err != nil || string(text) != signature {
		return cmp.Or(err, ErrDamaged)
	}
	return nil
}

// Intact checks a fragment against its checksums.
func Intact(f *io.SectionReader) error { return readBlocks(f, nil) }
