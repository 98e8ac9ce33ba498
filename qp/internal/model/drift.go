package model

import "math"

// drift is the factor by which the vectors may change before the units that were fitted to them mislead.
const drift = 1e3

// magnitudes are the largest entry of F, and the largest limit that has a say in the units.
type magnitudes struct{ slope, limit float64 }

func (m *Model) magnitudes() (now magnitudes) {
	for _, f := range m.F {
		now.slope = larger(now.slope, math.Abs(f))
	}
	for k, hi := range m.Hi {
		if size := smallestSize(m.Lo[k], hi); size < standIn && !m.isLavish(k) {
			now.limit = larger(now.limit, size)
		}
	}
	return now
}

// UnitsDrifted reports whether the vectors have changed their scale since the units were fitted.
func (m *Model) UnitsDrifted() bool {
	if !m.Fitted {
		return false
	}
	apart := func(a, b float64) bool { return max(a, b) > drift*min(a, b) }
	now := m.magnitudes()
	return apart(now.slope, m.fittedTo.slope) || apart(now.limit, m.fittedTo.limit)
}

// UnitsTooLarge reports the drift that could excuse a wrong answer. Any other at worst prevents one.
func (m *Model) UnitsTooLarge() bool {
	return m.Fitted && m.fittedTo.limit > drift && m.fittedTo.limit > drift*m.magnitudes().limit
}
