package bitset

import (
	"math/bits"
	"slices"
)

// An Index numbers distinct sets of one length in the order of their arrival.
// It holds no pointers but its two slices, so millions of sets cost the garbage
// collector nothing. Any number of goroutines may read it while none adds.
type Index struct {
	words int
	sets  []uint64
	slots []slot // open addressing; a power of two, at most half full
}

type slot struct {
	first  uint64 // the set's first word, which for most is the only one
	tag    uint32 // the low bits of the hash
	number uint32 // one more than the set's number; zero in an empty slot
}

// NewIndex returns an empty index of sets with the given number of words.
func NewIndex(words int) Index { return Index{words: words, slots: make([]slot, 16)} }

// Reserve makes room in an empty index for n sets.
func (x *Index) Reserve(n int) {
	x.sets = make([]uint64, 0, n*x.words)
	x.slots = make([]slot, 2<<bits.Len(uint(n)))
}

// Len returns the number of sets.
func (x *Index) Len() int { return len(x.sets) / x.words }

// At returns set number i, which must not be changed.
func (x *Index) At(i int) Set { return x.sets[i*x.words:][:x.words] }

// Bytes returns the memory that x holds.
func (x *Index) Bytes() int { return 8 * (cap(x.sets) + 2*len(x.slots)) }

// Find returns the number of s, whose hash is given, or −1.
func (x *Index) Find(s Set, hash uint64) int {
	return int(x.slotFor(s, uint32(hash)).number) - 1
}

// Add returns the number of s, whose hash is given, and whether it is new.
func (x *Index) Add(s Set, hash uint64) (number int, added bool) {
	at := x.slotFor(s, uint32(hash))
	if at.number != 0 {
		return int(at.number) - 1, false
	}
	number = x.Len()
	x.sets = append(x.sets, s...)
	*at = slot{s[0], uint32(hash), uint32(number + 1)}
	if 2*(number+1) > len(x.slots) {
		x.grow()
	}
	return number, true
}

func (x *Index) slotFor(s Set, tag uint32) *slot {
	mask := uint32(len(x.slots) - 1)
	for i := tag & mask; ; i = (i + 1) & mask {
		at := &x.slots[i]
		if at.number == 0 || at.first == s[0] && (len(s) == 1 || at.tag == tag && slices.Equal(x.At(int(at.number)-1), s)) {
			return at
		}
	}
}

func (x *Index) grow() {
	old := x.slots
	x.slots = make([]slot, 2*len(old))
	mask := uint32(len(x.slots) - 1)
	for _, s := range old {
		if s.number != 0 {
			i := s.tag & mask
			for x.slots[i].number != 0 {
				i = (i + 1) & mask
			}
			x.slots[i] = s
		}
	}
}
