//! Which cell the UE is in, when the host and SIB1 both say.

use crate::ue::*;

/// An LTE SIB1 that schedules SIB12, in a cell shared by MCC 001's networks `mncs`.
pub fn raw_sib1(mncs: &[u64], tac: u64, cell_id: u64, value_tag: u64) -> Vec<u8> {
    bits(&sib1_root(mncs, tac, cell_id, value_tag))
}

fn sib1_root(mncs: &[u64], tac: u64, cell_id: u64, value_tag: u64) -> Vec<(u64, u32)> {
    let mut fields = vec![(0b01, 2), (0, 4), (mncs.len() as u64 - 1, 3)];
    for (index, &mnc) in mncs.iter().enumerate() {
        fields.extend(if index == 0 { vec![(1, 1), (0x001, 12)] } else { vec![(0, 1)] });
        fields.extend([(0, 1), (mnc, 8), (1, 1)]);
    }
    fields.extend([(tac, 16), (cell_id, 28), (0b100, 3), (0, 7), (6, 6)]);
    fields.extend([(0, 5), (1, 3), (1, 5), (9, 5), (5, 3), (value_tag, 5)]);
    fields
}

/// The SIB1 of network 001-01 with code 7, then empty extensions up to v1450, then `from_v1530`.
fn extended_sib1(cell_id: u64, from_v1530: &[(u64, u32)]) -> Vec<u8> {
    let mut fields = sib1_root(&[1], 7, cell_id, 0);
    fields[1] = (0b0010, 4);
    // Each has only its last presence bit set. v1250 is followed by one more, of a field in it.
    fields.extend([(1, 2), (1, 3), (1, 3), (1, 3), (0, 1), (1, 5), (1, 2), (1, 2), (1, 2)]);
    fields.extend([(1, 4), (1, 2)]);
    fields.extend(from_v1530);
    bits(&fields)
}

fn satellite_sib1(cell_id: u64, tacs: &[u64]) -> Vec<u8> {
    let mut fields = vec![(1, 9), (1, 1), (1, 2), (1, 5), (0b10, 2), (0b11, 2), (0, 3), (1, 1)];
    fields.push((tacs.len() as u64 - 1, 4));
    fields.extend(tacs.iter().map(|&tac| (tac, 16)));
    extended_sib1(cell_id, &fields)
}

/// On the 5G core, the network and the identity are given by their places, counted from 1.
fn sib1_on_both_cores(cell_id: u64, tac_5gc: u64, plmn_index: u64, id_index: u64) -> Vec<u8> {
    let v1530 = [(0b1000, 9), (1, 1), (0b11, 2), (0, 3)];
    let network = [(0, 1), (0, 3), (1, 1), (plmn_index - 1, 3), (0b11, 2)];
    let codes = [(tac_5gc, 24), (1, 1), (id_index - 1, 3)];
    extended_sib1(cell_id, &[&v1530[..], &network, &codes].concat())
}

fn named(out: &Out) -> Option<(String, u32, u64)> {
    out.events.iter().find_map(|event| match event {
        Event::Cell(cell) => Some((cell.plmn?.to_string(), cell.tac?, cell.cell_id?)),
        _ => None,
    })
}

#[test]
fn first_sib1_names_the_cell_and_keeps_its_partials() {
    let mut ue = Ue::switched_on(Config::default());
    ue.head(Kind::Cmas, A);
    assert_eq!(named(&ue.lte(&raw_sib1(&[1, 2], 7, 100, 0))), Some(("001-01".into(), 7, 100)));
    assert_eq!(ue.lte(&raw_sib1(&[1, 2], 7, 100, 1)).events, []);
    assert_eq!(ue.tail(Kind::Cmas, A).warning().cell.cell_id, Some(100));
}

#[test]
fn sib1_of_another_cell_is_a_cell_change() {
    for (mnc, tac, cell_id) in [(2, 7, 100), (1, 8, 100), (1, 7, 101)] {
        let mut ue = Ue::new();
        ue.lte(&raw_sib1(&[1], 7, 100, 0));
        ue.head(Kind::Cmas, A);
        let out = ue.lte(&raw_sib1(&[mnc], tac, cell_id, 0));
        assert_eq!(named(&out), Some((format!("001-0{mnc}"), tac as u32, cell_id)));
        assert_eq!((out.discards(), out.acquired().as_str()), (vec![CellChange], ""));
        assert!(!ue.tail(Kind::Cmas, A).delivered());
    }
}

#[test]
fn sib1_that_differs_from_what_the_host_said_is_a_cell_change() {
    let mut ue = Ue::new();
    ue.head(Kind::Cmas, A);
    assert_eq!(ue.lte(&raw_sib1(&[1], 7, 101, 0)).discards(), [CellChange]);
}

#[test]
fn hosts_plmn_holds_in_a_shared_cell_for_as_long_as_sib1_lists_it() {
    let mut ue = Ue::new();
    ue.enter(cell("001-02", 7, 100));
    ue.head(Kind::Cmas, A);
    assert_eq!(named(&ue.lte(&raw_sib1(&[1, 2], 7, 100, 0))), None);
    assert_eq!(ue.tail(Kind::Cmas, A).warning().cell.plmn.unwrap().to_string(), "001-02");
    assert_eq!(named(&ue.lte(&raw_sib1(&[1, 2], 7, 101, 0))).unwrap().0, "001-02");
    assert_eq!(named(&ue.lte(&raw_sib1(&[3, 4], 7, 102, 0))).unwrap().0, "001-03");
}

#[test]
fn area_wide_warning_is_new_only_where_no_listed_tracking_area_is_shared() {
    let mut ue = Ue::switched_on(Config::default());
    for (cell_id, tacs, is_new) in [(100, [1, 2], true), (101, [3, 2], false), (102, [4, 5], true)]
    {
        ue.lte(&satellite_sib1(cell_id, &tacs));
        assert_eq!(ue.whole(Kind::Cmas, AREA_WIDE).delivered(), is_new, "cell {cell_id}");
    }
}

#[test]
fn host_on_the_5g_core_keeps_to_that_cores_tracking_areas() {
    let mut ue = Ue::new();
    ue.enter(cell("001-01", 70_000, 100));
    ue.head(Kind::Cmas, AREA_WIDE);
    assert_eq!(ue.lte(&sib1_on_both_cores(100, 70_000, 1, 1)).discards(), []);
    assert_eq!(ue.tail(Kind::Cmas, AREA_WIDE).warning().cell.tac, Some(70_000));

    let out = ue.lte(&sib1_on_both_cores(101, 70_000, 1, 1));
    assert_eq!(named(&out), Some(("001-01".into(), 70_000, 101)));
    assert!(!ue.whole(Kind::Cmas, AREA_WIDE).delivered());

    // The code on the 4G core is 7 throughout.
    ue.enter(cell("001-01", 70_001, 102));
    ue.lte(&sib1_on_both_cores(102, 70_001, 1, 1));
    assert!(ue.whole(Kind::Cmas, AREA_WIDE).delivered());
}

#[test]
fn list_for_the_5g_core_whose_index_points_at_nothing_is_left_out() {
    for (plmn_index, id_index, tac) in [(1, 1, 70_000), (2, 1, 7), (1, 2, 7)] {
        let mut ue = Ue::switched_on(Config::default());
        ue.enter(cell("001-01", 70_000, 100));
        let out = ue.lte(&sib1_on_both_cores(100, 70_000, plmn_index, id_index));
        assert!(out.result.is_ok() && out.acquired().contains("+12"));
        assert_eq!(ue.sib10(A).warning().cell.tac, Some(tac));
    }
}

#[test]
fn plmn_with_a_bad_digit_is_unknown_and_the_schedule_still_counts() {
    let mut ue = Ue::switched_on(Config::default());
    let out = ue.lte(&raw_sib1(&[0x1F], 7, 100, 0));
    assert_eq!((out.result, out.acquired().as_str()), (Ok(()), "+12"));
    assert_eq!(ue.sib10(A).warning().cell.plmn, None);
}

#[test]
fn segments_from_two_radios_are_never_spliced() {
    let mut ue = Ue::new();
    // SIB11 segment 0 of 2, then SIB7 segment 1 of 2, of one identifier and serial.
    let header =
        |last, number| [(0x1102, 16), (0x3000, 16), (last, 1), (number, 6), (1, 8), (0xAA, 8)];
    let lte = bits(&[&[(0, 10), (9, 4), (0, 2)][..], &header(0, 0)].concat());
    let nr = |last, number| bits(&[&[(0, 11), (5, 3), (0, 3)][..], &header(last, number)].concat());
    assert!(!ue.lte(&lte).delivered());
    let out = ue.nr(&nr(1, 1));
    assert_eq!((out.discards(), out.delivered()), (vec![CellChange], false));
    assert!(ue.nr(&nr(0, 0)).delivered());
}

#[test]
fn plmn_is_three_digits_a_hyphen_and_two_or_three_digits() {
    for good in ["001-01", "310-260", "001-001"] {
        assert_eq!(good.parse::<Plmn>().unwrap().to_string(), good);
    }
    for bad in ["", "00101", "01-01", "001-1", "001-0001", "001-+1", "00a-01", "001-01 "] {
        assert_eq!(bad.parse::<Plmn>(), Err(Error::OutOfRange("plmn")), "{bad}");
    }
    assert!(Plmn::new(1, 100, 2).is_err() && Plmn::new(1000, 1, 2).is_err());
}
