package kernel

// interpret runs a program as generated code does. It returns the number of
// vectors that it finished without an alarm.
func (p *program) interpret(m *machine, mode tapping) (passed uint64) {
	innermost := len(p.blocks) - 1
	m.counters[0].at = m.counters[0].begin
	for loop := 0; ; {
		p.interpretBlock(m, loop, mode)
		if loop < innermost {
			loop++
			m.counters[loop].at = m.counters[loop].begin
			continue
		}
		if mode == untapped && p.alarmed(m) != (Vector{}) {
			return passed
		}
		passed++
		for ; m.counters[loop].at+p.stride(loop) >= m.counters[loop].end; loop-- {
			if loop == 0 {
				return passed
			}
		}
		m.counters[loop].at += p.stride(loop)
	}
}

// alarmed returns the lanes in which the alarm holds.
func (p *program) alarmed(m *machine) Vector {
	lanes := m.frame[p.alarm]
	if p.alarmInverted {
		for i := range lanes {
			lanes[i] = ^lanes[i]
		}
	}
	return lanes
}

// interpretBlock spells out the eight parts of each vector, since the Go
// compiler does not unroll loops.
func (p *program) interpretBlock(m *machine, loop int, mode tapping) {
	frame, block := m.frame, p.blocks[loop]
	for i := range block {
		in := &block[i]
		to := &frame[in.to]
		switch in.op {
		case fetch:
			*to = m.fetch(loop, uint64(in.b))
		case move:
			*to = frame[in.b]
		case and:
			a, b := &frame[in.a], &frame[in.b]
			to[0], to[1], to[2], to[3] = a[0]&b[0], a[1]&b[1], a[2]&b[2], a[3]&b[3]
			to[4], to[5], to[6], to[7] = a[4]&b[4], a[5]&b[5], a[6]&b[6], a[7]&b[7]
		case or:
			a, b := &frame[in.a], &frame[in.b]
			to[0], to[1], to[2], to[3] = a[0]|b[0], a[1]|b[1], a[2]|b[2], a[3]|b[3]
			to[4], to[5], to[6], to[7] = a[4]|b[4], a[5]|b[5], a[6]|b[6], a[7]|b[7]
		case xor:
			a, b := &frame[in.a], &frame[in.b]
			to[0], to[1], to[2], to[3] = a[0]^b[0], a[1]^b[1], a[2]^b[2], a[3]^b[3]
			to[4], to[5], to[6], to[7] = a[4]^b[4], a[5]^b[5], a[6]^b[6], a[7]^b[7]
		case andNot:
			a, b := &frame[in.a], &frame[in.b]
			to[0], to[1], to[2], to[3] = b[0]&^a[0], b[1]&^a[1], b[2]&^a[2], b[3]&^a[3]
			to[4], to[5], to[6], to[7] = b[4]&^a[4], b[5]&^a[5], b[6]&^a[6], b[7]&^a[7]
		case ternary:
			a, b := &frame[in.a], &frame[in.b]
			for part := range to {
				to[part] = in.table.Eval(b[part], a[part], to[part])
			}
		}
		if mode != untapped && in.node != 0 {
			mode.apply(to, &m.taps[in.node])
		}
	}
}

func (mode tapping) apply(value, tap *Vector) {
	for part := range value {
		if mode == summed {
			tap[part] += value[part]
		} else {
			value[part] ^= tap[part]
			tap[part] = value[part]
		}
	}
}

// fetch returns an input of a loop's current row.
func (m *machine) fetch(loop int, input uint64) Vector {
	if loop == 0 {
		return m.lanes[m.counters[0].at/vectorBytes+input]
	}
	all := -uint64(m.rows[m.counters[loop].at/4+input] & 1)
	return Vector{all, all, all, all, all, all, all, all}
}
