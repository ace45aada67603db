package proof

import "github.com/lecast/lecast/internal/logic/aig"

// Draft takes the steps of one prover while others work beside it. Drafts are entered in the ledger
// in an order of the caller's choosing, so the proof does not depend on which was quickest.
type Draft struct {
	spool
	ledger *Ledger
	// entered has the ledger's number for each step that it has taken. steps counts the others too.
	entered    []ID
	steps      ID
	equalities []equality
}

type equality struct {
	a, b    aig.Lit
	grounds Grounds
}

// NewDraft returns one that may read the ledger, as long as nothing is entered there.
func (l *Ledger) NewDraft() *Draft { return &Draft{spool: spool{folder: l.folder}, ledger: l} }

// Add records a step, and returns a number that holds in this draft.
func (d *Draft) Add(clause []aig.Lit, hints []ID) ID {
	d.add(clause, hints)
	d.steps++
	return drafted | (d.steps - 1)
}

// Justify is [Ledger.Justify].
func (d *Draft) Justify(clause []aig.Lit, g Grounds) ID {
	id, err := d.ledger.justify(clause, g, d.Add)
	d.fail(err)
	return id
}

// Equate has [Ledger.Equate] called once the draft is entered.
func (d *Draft) Equate(a, b aig.Lit, facts []Fact) {
	d.equalities = append(d.equalities, equality{a, b, Grounds{Facts: facts}})
}

// Final returns the ledger's number for a clause, once the draft is entered.
func (d *Draft) Final(id ID) ID {
	if id&drafted == 0 {
		return id
	}
	if step := int(id &^ drafted); step < len(d.entered) {
		return d.entered[step]
	}
	return 0 // after an error
}

// Enter moves the steps so far to the ledger. The draft can go on.
func (d *Draft) Enter() {
	var clause []aig.Lit
	var ids []ID
	for block := range d.forward {
		for len(block) > 0 {
			var lits, hints []uint32
			lits, hints, block = firstStep(block)
			clause, ids = clause[:0], ids[:0]
			for _, l := range lits {
				clause = append(clause, aig.Lit(l))
			}
			for _, id := range hints {
				ids = append(ids, d.Final(ID(id)))
			}
			d.entered = append(d.entered, d.ledger.Add(clause, ids))
		}
	}
	d.ledger.fail(d.err)
	d.clear()
	for _, e := range d.equalities {
		for i := range e.grounds.Facts {
			e.grounds.Facts[i].ID = d.Final(e.grounds.Facts[i].ID)
		}
		d.ledger.Equate(e.a, e.b, e.grounds)
	}
	d.equalities = d.equalities[:0]
}
