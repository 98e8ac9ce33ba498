package explore

import "github.com/mpt4go/mpt4go/internal/bitset"

// The table has a fixed number of shards, so that workers can fill it side by
// side in an order that does not depend on how many they are.
const (
	shardBits = 6
	shards    = 1 << shardBits
)

// A verdict is what the analysis made of a basis.
type verdict uint8

const (
	unsettled verdict = iota // not analysed yet
	kept                     // its region has full dimension
	empty                    // its region is clearly empty
	passed                   // flat, too thin, singular, or a loser of the lexicographic rule
)

// A node is a basis in the table: its number within its shard, and the shard.
type node uint32

// image marks, in a list of regions, the mirror image of a node's region.
const image node = 1 << 31

func (n node) shard() int  { return int(n & (shards - 1)) }
func (n node) number() int { return int(n >> shardBits) }

func shardOf(hash uint64) int { return int(hash >> (64 - shardBits)) }

// A shard holds bases in the order of their arrival, which is that of their analysis.
type shard struct {
	bases    bitset.Index
	verdicts []verdict
	facets   []uint64 // a set of rows for each analysed basis
	settled  int      // how many have been analysed

	hints     hints // for the bases from firstHint on
	firstHint int
}

// A table holds every basis that has been proposed.
type table struct {
	shards     [shards]shard
	facetWords int
}

func newTable(pairs, rows int) *table {
	t := &table{facetWords: bitset.Words(rows)}
	for i := range t.shards {
		t.shards[i].bases = bitset.NewIndex(bitset.Words(pairs))
	}
	return t
}

// find returns the analysis of a basis, if there is one, and whether the basis is in the table.
func (t *table) find(basis bitset.Set, hash uint64) (v verdict, facets bitset.Set, known bool) {
	s := &t.shards[shardOf(hash)]
	number := s.bases.Find(basis, hash)
	if number >= 0 && number < s.settled {
		v, facets = s.verdicts[number], s.facets[number*t.facetWords:][:t.facetWords]
	}
	return v, facets, number >= 0
}

func (t *table) basis(n node) bitset.Set { return t.shards[n.shard()].bases.At(n.number()) }

func (t *table) facets(n node) bitset.Set {
	return t.shards[n.shard()].facets[n.number()*t.facetWords:][:t.facetWords]
}

// admit queues those of the proposals that are new and belong to the shards from, …, to−1.
func (t *table) admit(p *proposals, from, to int) {
	for i, hash := range p.hashes {
		if k := shardOf(hash); from <= k && k < to {
			s, words := &t.shards[k], len(p.bases)/len(p.hashes)
			if _, added := s.bases.Add(p.bases[i*words:][:words], hash); added {
				s.hints.add(p.hints.at(i))
			}
		}
	}
}

// open makes room for the analysis of up to quota more bases of a shard, and returns their number.
func (t *table) open(k, quota int) int {
	s := &t.shards[k]
	count := min(quota, s.bases.Len()-s.settled)
	s.verdicts = append(s.verdicts, make([]verdict, count)...)
	s.facets = append(s.facets, make([]uint64, count*t.facetWords)...)
	return count
}

// settle publishes the verdicts for which open made room.
func (t *table) settle() {
	for k := range t.shards {
		s := &t.shards[k]
		s.settled = len(s.verdicts)
		if used := s.settled - s.firstHint; used > 0 && 2*used >= len(s.hints.rows) {
			s.hints.discard(used)
			s.firstHint = s.settled
		}
	}
}

// A mark is the length of each shard at some moment.
type mark [shards]int

func (t *table) mark() (m mark) {
	for k := range t.shards {
		m[k] = t.shards[k].bases.Len()
	}
	return m
}

// reached reports whether all bases before the mark have been analysed.
func (t *table) reached(m *mark) bool {
	for k, length := range m {
		if t.shards[k].settled < length {
			return false
		}
	}
	return true
}

func (t *table) usage() (pending, bytes int) {
	for k := range t.shards {
		s := &t.shards[k]
		pending += s.bases.Len() - s.settled
		bytes += s.bases.Bytes() + cap(s.verdicts) + 8*(cap(s.facets)+cap(s.hints.points)+cap(s.hints.rows))
	}
	return pending, bytes
}

// noRow is the row of a hint that names none.
const noRow = -1

// hints tell the analysis where to start: at a point, on a row, of each region.
// The points have one length, which is zero where they are not worth their memory.
type hints struct {
	points []float64
	rows   []int
}

func (h *hints) add(point []float64, row int) {
	h.points, h.rows = append(h.points, point...), append(h.rows, row)
}

func (h *hints) at(i int) (point []float64, row int) {
	dim := len(h.points) / len(h.rows)
	return h.points[i*dim:][:dim], h.rows[i]
}

func (h *hints) discard(count int) {
	dim := len(h.points) / len(h.rows)
	h.points = h.points[:copy(h.points, h.points[count*dim:])]
	h.rows = h.rows[:copy(h.rows, h.rows[count:])]
}

// proposals are bases that a worker did not find in the table.
type proposals struct {
	bases, hashes []uint64
	hints         hints
}

func (p *proposals) reset() {
	p.bases, p.hashes = p.bases[:0], p.hashes[:0]
	p.hints = hints{p.hints.points[:0], p.hints.rows[:0]}
}
