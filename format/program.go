package format

import (
	"github.com/mpt4go/mpt4go/internal/valid"
	"github.com/mpt4go/mpt4go/lcp"
	"github.com/mpt4go/mpt4go/mpqp"
)

func qpKind() problemKind {
	return problemKind{
		holds:  func(p *Problem) bool { return p.QP != nil },
		fields: qpFields,
		check: func(p *Problem) error {
			s := p.QP.Sizes()
			return valid.First(p.QP.Validate(), p.checkNames(s.Variables, s.Parameters))
		},
		parameters: func(p *Problem) int { return p.QP.Sizes().Parameters },
	}
}

func qpFields(p *Problem) []field {
	if p.QP == nil {
		p.QP = new(mpqp.QuadraticProgram)
	}
	q := p.QP
	n, d := newDimension("variable"), newDimension("parameter")
	m, me, mth := newDimension("inequality"), newDimension("equality"), newDimension("row of Ath")
	return append([]field{
		matrixField("H", &q.H, n, n), vectorField("f", &q.F, n), numberField("c", &q.C),
		matrixField("pF", &q.PF, n, d), matrixField("pY", &q.PY, d, d), vectorField("pC", &q.PC, d),
		matrixField("A", &q.A, m, n), vectorField("b", &q.B, m), matrixField("pB", &q.PB, m, d),
		matrixField("Ae", &q.Ae, me, n), vectorField("be", &q.Be, me), matrixField("pE", &q.PE, me, d),
		lowerField("lb", &q.Lb, n), upperField("ub", &q.Ub, n),
		matrixField("Ath", &q.Ath, mth, d), vectorField("bth", &q.Bth, mth),
	}, p.nameFields(n, d)...)
}

func lcpKind() problemKind {
	return problemKind{
		holds:  func(p *Problem) bool { return p.LCP != nil },
		fields: lcpFields,
		check: func(p *Problem) error {
			s := p.LCP.Sizes()
			return valid.First(p.LCP.Validate(), p.checkNames(s.Variables, s.Parameters))
		},
		parameters: func(p *Problem) int { return p.LCP.Sizes().Parameters },
	}
}

func lcpFields(p *Problem) []field {
	if p.LCP == nil {
		p.LCP = new(lcp.LinearComplementarityProblem)
	}
	l := p.LCP
	n, d, mth := newDimension("variable"), newDimension("parameter"), newDimension("row of Ath")
	return append([]field{
		matrixField("M", &l.M, n, n), vectorField("q", &l.Q, n), matrixField("Q", &l.PQ, n, d),
		matrixField("Ath", &l.Ath, mth, d), vectorField("bth", &l.Bth, mth),
	}, p.nameFields(n, d)...)
}
