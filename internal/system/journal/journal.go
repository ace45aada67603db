// Package journal keeps records that must survive a crash at any moment.
//
// A journal is a folder. Each writer appends to a file of its own there, so
// writers need no locks, even on NFS. A record is one line: a checksum, a space,
// and JSON. The checksum also covers the journal's key, so that a file from
// another journal reads as damaged.
package journal

import (
	"fmt"
	"hash/crc64"
	"sync"
)

const (
	extension = ".journal"
	// sealWidth is the length of a checksum and the space after it.
	sealWidth = 17
)

var table = sync.OnceValue(func() *crc64.Table { return crc64.MakeTable(crc64.ECMA) })

// Journal is a set of records, in no order.
type Journal[Record any] struct {
	// Folder is made with the first record.
	Folder string
	// Key says what the records are about.
	Key string
}

// sealer computes what goes before a record on its line.
type sealer uint64

func (j Journal[Record]) sealer() sealer { return sealer(crc64.Checksum([]byte(j.Key), table())) }

func (s sealer) seal(payload []byte) []byte {
	return fmt.Appendf(nil, "%016x ", crc64.Update(uint64(s), table(), payload))
}
