"""The two theorems as text, to compare with the paper. A proof counts only if its terms print as these lines.

Each step lists its hypotheses, and then its claim.
"""

THEOREM_1 = {
    "theorem1": [
        "1 ≤ M ∧ 1 ≤ N"
        " ∧ (∀ 0≤p<M: ∀ 0≤t<M: ∀ 0≤u<Z: Σ{0≤λ<N} Σ{0≤i<L−u} c(p, λ, i + u)·conj(c(t, λ, i)) = [p = t ∧ u = 0]·N·L)"
        " ∧ (∀ 0≤p<M: ∀ 0≤t<M: ∀ 1−Z≤u<0: Σ{0≤λ<N} Σ{0≤i<L+u} c(p, λ, i)·conj(c(t, λ, i − u)) = 0)",
        "∀ 0≤p<M: ∀ 0≤λ<N: ∀ 0≤i<L: |c(p, λ, i)|² = 1",
        "1 ≤ Z ≤ L",
        "M ≤ ⌊N·L/Z⌋",
    ]
}

THEOREM_2 = {
    "theorem2": [
        "1 ≤ q ∧ 2 ≤ b ∧ 0 ≤ n ∧ 0 ≤ k",
        "q mod 2 = 0",
        "q mod b = 0",
        "∀ 1≤l≤k: ∃ 1≤γ≤k: π(γ) = l",
        "∀ 0≤p<b^n: ∀ 0≤λ<2^k: ∀ 0≤i<b^n: e(p, λ, i) = f(i) + ⌊q/b⌋·Σ{1≤l≤n} digit_b(p, l)·digit_b(i, l)"
        " + ⌊q/2⌋·Σ{1≤γ≤k} digit_2(λ, γ)·digit_2(i, π(γ))",
        "∀ 0≤p<b^n: ∀ 0≤λ<2^k: ∀ 0≤i<b^n: c(p, λ, i) = ξ_q^e(p, λ, i)",
        "2^k ≤ b^n",
        "1 ≤ b^n ∧ 1 ≤ 2^k"
        " ∧ (∀ 0≤p<b^n: ∀ 0≤t<b^n: ∀ 0≤u<2^k: Σ{0≤λ<2^k} Σ{0≤i<b^n−u} c(p, λ, i + u)·conj(c(t, λ, i))"
        " = [p = t ∧ u = 0]·2^k·b^n)"
        " ∧ (∀ 0≤p<b^n: ∀ 0≤t<b^n: ∀ 1−2^k≤u<0: Σ{0≤λ<2^k} Σ{0≤i<b^n+u} c(p, λ, i)·conj(c(t, λ, i − u)) = 0)"
        " ∧ (∀ 0≤p<b^n: ∀ 0≤λ<2^k: ∀ 0≤i<b^n: |c(p, λ, i)|² = 1) ∧ 1 ≤ 2^k ≤ b^n",
    ],
    "remark2": [
        "1 ≤ q ∧ 2 ≤ b ∧ 0 ≤ n ∧ 0 ≤ k",
        "2^k ≤ b^n",
        "b^n = ⌊2^k·b^n/2^k⌋ ∧ (1 ≤ M ∧ 1 ≤ 2^k"
        " ∧ (∀ 0≤p<M: ∀ 0≤t<M: ∀ 0≤u<2^k: Σ{0≤λ<2^k} Σ{0≤i<b^n−u} d(p, λ, i + u)·conj(d(t, λ, i))"
        " = [p = t ∧ u = 0]·2^k·b^n)"
        " ∧ (∀ 0≤p<M: ∀ 0≤t<M: ∀ 1−2^k≤u<0: Σ{0≤λ<2^k} Σ{0≤i<b^n+u} d(p, λ, i)·conj(d(t, λ, i − u)) = 0)"
        " ∧ (∀ 0≤p<M: ∀ 0≤λ<2^k: ∀ 0≤i<b^n: |d(p, λ, i)|² = 1) ⇒ M ≤ b^n)",
    ],
}

_SIZES, _EVEN, _DIVIDES, _, _, _ENTRIES, _FITS, _ZONE = THEOREM_2["theorem2"]
_OPTIMAL = f"{_ZONE} ∧ {THEOREM_2['remark2'][-1]}"
THEOREM_2["theorem2-optimal"] = [*THEOREM_2["theorem2"][:-1], _OPTIMAL]
THEOREM_2["theorem2-gbf"] = [
    *(_SIZES, _EVEN, _DIVIDES),
    "k ≤ m ∧ b^n ≤ 2^m",
    "∀ 1≤γ≤k: 1 ≤ len(γ)",
    "∀ 1≤γ≤k: ∀ 1≤l≤len(γ): 1 ≤ W(γ, l) ≤ m",
    "∀ 1≤j≤m: ¬(∀ 1≤γ≤k: ∀ 1≤l≤len(γ): W(γ, l) ≠ j)",
    "∀ 1≤γ≤k: ∀ 1≤l≤len(γ): ∀ 1≤γ'≤k: ∀ 1≤l'≤len(γ'): W(γ, l) = W(γ', l') ⇒ γ = γ' ∧ l = l'",
    "∀ 1≤l≤k: ∃ 1≤γ≤k: W(γ, 1) = l",
    "∀ 0≤p<b^n: ∀ 0≤λ<2^k: ∀ 0≤i<b^n: e(p, λ, i)"
    " = (⌊q/2⌋·Σ{1≤γ≤k} Σ{1≤l<len(γ)} digit_2(i, W(γ, l))·digit_2(i, W(γ, l + 1))"
    " + Σ{1≤l≤m} β(l)·digit_2(i, l)) + β(0) + ⌊q/b⌋·Σ{1≤l≤n} digit_b(p, l)·digit_b(i, l)"
    " + ⌊q/2⌋·Σ{1≤γ≤k} digit_2(λ, γ)·digit_2(i, W(γ, 1))",
    *(_ENTRIES, _FITS, _OPTIMAL),
]
