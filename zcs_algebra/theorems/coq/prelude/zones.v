(* M sets of N sequences of length L: c p s i is entry i of sequence s of set p, all counted from 0. *)
Definition sets := integer -> integer -> integer -> complex.

(* The sets whose entries are the powers of xi with the exponents e. *)
Definition roots (q : integer) (e : integer -> integer -> integer -> integer) : sets := fun p s i => root q (e p s i).

Definition unimodular (M N L : integer) (c : sets) : Prop :=
  forall p, 0 <= p < M -> forall s, 0 <= s < N -> forall i, 0 <= i < L -> abs2 (c p s i) = 1%R.

(* The correlation of the sets p and t at a shift u >= 0, and at a shift u < 0: equation (1) of arXiv:2412.01438. *)
Definition rho (N L : integer) (c : sets) (p t u : integer) : complex :=
  sum 0 N (fun s => sum 0 (L - u) (fun i => times (c p s (i + u)) (conjugate (c t s i)))).
Definition rho_negative (N L : integer) (c : sets) (p t u : integer) : complex :=
  sum 0 N (fun s => sum 0 (L + u) (fun i => times (c p s i) (conjugate (c t s (i - u))))).

(* The same, with each sequence of set p against the next one of set t. *)
Definition rho_next (N L : integer) (c : sets) (p t u : integer) : complex :=
  sum 0 N (fun s => sum 0 (L - u) (fun i => times (c p s (i + u)) (conjugate (c t ((s + 1) mod N) i)))).
Definition rho_next_negative (N L : integer) (c : sets) (p t u : integer) : complex :=
  sum 0 N (fun s => sum 0 (L + u) (fun i => times (c p s i) (conjugate (c t ((s + 1) mod N) (i - u))))).

(* N L for a set with itself at shift 0, and otherwise 0. *)
Definition ideal (N L p t u : integer) : complex := of_integer (indicator (p = t /\ u = 0) * N * L).

(* P p t u holds for any two sets p and t, at the shifts a <= u < b. *)
Definition at_shifts (M a b : integer) (P : integer -> integer -> integer -> Prop) : Prop :=
  forall p, 0 <= p < M -> forall t, 0 <= t < M -> forall u, a <= u < b -> P p t u.

(* An (M, N, L, Z) Z-complementary set: Definition 1 of arXiv:2412.01438. *)
Definition is_ZCS (M N L Z : integer) (c : sets) : Prop :=
  1 <= M /\ 1 <= N /\
  at_shifts M 0 Z (fun p t u => rho N L c p t u = ideal N L p t u) /\
  at_shifts M (1 - Z) 0 (fun p t u => rho_negative N L c p t u = of_integer 0).

(* The sums are ideal at shift 0, and 0 at each other shift u for which |u| is in the zone. *)
Definition has_zone (M N L : integer) (zone : integer -> Prop) (c : sets) : Prop :=
  1 <= M /\ 1 <= N /\
  at_shifts M 0 1 (fun p t u => rho N L c p t u = ideal N L p t u) /\
  at_shifts M 1 L (fun p t u => zone u -> rho N L c p t u = of_integer 0) /\
  at_shifts M (1 - L) 0 (fun p t u => zone (- u) -> rho_negative N L c p t u = of_integer 0).

(* The zone is at the far end. *)
Definition is_type2_ZCS (M N L Z : integer) (c : sets) : Prop := has_zone M N L (fun u => L - Z < u) c.

(* The zone has Z shifts at each end. *)
Definition is_symmetric_ZCS (M N L Z : integer) (c : sets) : Prop :=
  has_zone M N L (fun u => u < Z + 1 \/ L - (Z + 1) < u) c.

(* As well as that, the sums with the next sequence are 0 at the far end. *)
Definition is_cross_ZCS (M N L Z : integer) (c : sets) : Prop :=
  is_symmetric_ZCS M N L Z c /\
  at_shifts M 1 L (fun p t u => L - (Z + 1) < u -> rho_next N L c p t u = of_integer 0) /\
  at_shifts M (1 - L) 0 (fun p t u => L - (Z + 1) < - u -> rho_next_negative N L c p t u = of_integer 0).

(* The terms that run past the end come back with this sign. A negative shift gives the conjugate of such a sum. *)
Definition has_wrapped_zone (sign M N L Z : integer) (c : sets) : Prop :=
  1 <= M /\ 1 <= N /\
  at_shifts M 0 Z (fun p t u =>
    plus (rho N L c p t u) (times (of_integer sign) (rho_negative N L c p t (u - L))) = ideal N L p t u).

Definition is_periodic_ZCS (M N L Z : integer) (c : sets) : Prop := has_wrapped_zone 1 M N L Z c.

Definition is_negaperiodic_ZCS (M N L Z : integer) (c : sets) : Prop := has_wrapped_zone (-1) M N L Z c.

(* Each sequence is an array of R rows and C columns, written row by row. The shifts u1 and u2 have either sign. *)
Definition rho_array (N R C : integer) (c : sets) (p t u1 u2 : integer) : complex :=
  sum 0 N (fun s => sum 0 R (fun r => sum 0 C (fun k =>
    times (of_integer (indicator (0 <= r + u1 < R /\ 0 <= k + u2 < C)))
          (times (c p s ((r + u1) * C + (k + u2))) (conjugate (c t s (r * C + k))))))).

(* The sums of the arrays are ideal at the shifts |u1| < A and |u2| < B. *)
Definition is_array_ZCS (M N L R C A B : integer) (c : sets) : Prop :=
  1 <= M /\ 1 <= N /\
  at_shifts M (1 - A) A (fun p t u1 => forall u2, 1 - B <= u2 < B ->
    rho_array N R C c p t u1 u2 = of_integer (indicator ((p = t /\ u1 = 0) /\ u2 = 0) * N * L)).
