package netlist

import (
	"bytes"
	"hash/maphash"

	"github.com/lecast/lecast/internal/system/prefetch"
)

var nameSeed = maphash.MakeSeed()

func hashName(name []byte) uint32 { return uint32(maphash.Bytes(nameSeed, name)) }

// nameTable numbers names in the order of their first use. On millions of nets
// it takes less memory than a map, and gives the collector nothing to scan.
type nameTable struct {
	text []byte
	// ends has, for each name, where it ends in text.
	ends []uint32
	// slots is open-addressed. Each holds a name's hash above its number plus 1.
	slots []uint64
}

// reserve makes room in an empty table for that many names of a usual length.
func (t *nameTable) reserve(names int) {
	t.text, t.ends = make([]byte, 0, 12*names), make([]uint32, 0, names)
	t.slots = make([]uint64, 2*names-names/4)
}

func (t *nameTable) name(number uint32) []byte {
	if number == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[number-1]:t.ends[number]]
}

// number returns the number of name, which it adds if it is new.
func (t *nameTable) number(name []byte, hash uint32) uint32 {
	if 3*(len(t.ends)+1) > 2*len(t.slots) {
		t.grow()
	}
	for i := t.home(hash); ; i = t.after(i) {
		switch slot := t.slots[i]; {
		case slot == 0:
			t.text = append(Doubled(t.text, len(name)), name...)
			t.ends = append(Doubled(t.ends, 1), uint32(len(t.text)))
			t.slots[i] = uint64(hash)<<32 | uint64(len(t.ends))
			return uint32(len(t.ends) - 1)
		case uint32(slot>>32) == hash && bytes.Equal(t.name(uint32(slot)-1), name):
			return uint32(slot) - 1
		}
	}
}

// prefetch fetches what number will read for names with these hashes. Each step
// gives the places for the next: the slots, the ends, and the text.
func (t *nameTable) prefetch(hashes []uint32) {
	if len(t.ends) < prefetch.Batch {
		return
	}
	places := make([]uint32, 0, 2*prefetch.Batch)
	for _, hash := range hashes {
		places = append(places, uint32(t.home(hash)))
	}
	prefetch.Entries(t.slots, places)
	places = places[:0]
	for _, hash := range hashes {
		for i := t.home(hash); t.slots[i] != 0; i = t.after(i) {
			if uint32(t.slots[i]>>32) == hash {
				places = append(places, uint32(t.slots[i])-1)
				break
			}
		}
	}
	for i, number := range places {
		places[i] = t.ends[number] - 1 // no name is empty
	}
	prefetch.Entries(t.text, places)
}

// home uses the top of the hash, so that growing reads and writes in order.
func (t *nameTable) home(hash uint32) int {
	return int(uint64(hash) * uint64(len(t.slots)) >> 32)
}

func (t *nameTable) after(slot int) int {
	if slot+1 == len(t.slots) {
		return 0
	}
	return slot + 1
}

func (t *nameTable) grow() {
	old := t.slots
	t.slots = make([]uint64, max(8, 2*len(old)))
	for _, slot := range old {
		if slot != 0 {
			i := t.home(uint32(slot >> 32))
			for t.slots[i] != 0 {
				i = t.after(i)
			}
			t.slots[i] = slot
		}
	}
}

// Doubled makes room for n more. Append grows a large slice by only a quarter,
// which copies it five times over.
func Doubled[T any](list []T, n int) []T {
	if len(list)+n <= cap(list) {
		return list
	}
	return append(make([]T, 0, 2*len(list)+n), list...)
}
