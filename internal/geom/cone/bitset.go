package cone

import (
	"iter"
	"math/bits"
)

// A Bitset is a set of small numbers. Words beyond its length are empty.
type Bitset []uint64

// NewBitset returns an empty set with room for the numbers below n.
func NewBitset(n int) Bitset { return make(Bitset, (n+63)/64) }

// With adds i to s, and returns s, grown if need be.
func (s Bitset) With(i int) Bitset {
	for len(s) <= i/64 {
		s = append(s, 0)
	}
	s[i/64] |= 1 << (i % 64)
	return s
}

// Has reports whether i is in s.
func (s Bitset) Has(i int) bool { return i/64 < len(s) && s[i/64]&(1<<(i%64)) != 0 }

// Len returns the number of members.
func (s Bitset) Len() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// SetIntersection returns a ∩ b in the memory of s.
func (s Bitset) SetIntersection(a, b Bitset) Bitset {
	s = s[:0]
	for w := range min(len(a), len(b)) {
		s = append(s, a[w]&b[w])
	}
	return s
}

// SubsetOf reports whether every member of s is in t.
func (s Bitset) SubsetOf(t Bitset) bool {
	for w, word := range s {
		if word != 0 && (w >= len(t) || word&^t[w] != 0) {
			return false
		}
	}
	return true
}

// All yields the members in increasing order.
func (s Bitset) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*w + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
