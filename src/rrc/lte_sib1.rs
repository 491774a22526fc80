//! LTE SystemInformationBlockType1 (TS 36.331 6.2.2): who the cell is, and its schedule.

use super::common::{Item, Scratch, Sink};
use super::lte_names::NameReader;
use super::lte_schema::CELL_SELECTION_INFO;
use super::uper::Reader;
use crate::value::error::Error;
use crate::value::sib::{Scheduling, Sib1};

pub(super) fn read(
    reader: &mut Reader<'_>,
    scratch: &mut Scratch,
    sink: Sink<'_>,
) -> Result<(), Error> {
    let [has_p_max, has_tdd, extended, has_csg] = reader.flags("SystemInformationBlockType1")?;

    let mut names = NameReader::new(&mut scratch.names);
    names.first_list(reader)?;
    let [not_barred, _intra_freq_reselection, _csg_indication] =
        reader.flags("cellBarred, intraFreqReselection or csg-Indication")?;
    reader.skip_if(has_csg, 27, "csg-Identity")?;
    CELL_SELECTION_INFO.skip(reader, "cellSelectionInfo")?;
    reader.skip_if(has_p_max, 6, "p-Max")?;
    reader.skip(6, "freqBandIndicator")?;

    let mut sib1 = Sib1::default();
    scheduling_info_list(reader, &mut sib1)?;
    reader.skip_if(has_tdd, 3 + 4, "tdd-Config")?;
    sib1.si_window_ms = [1, 2, 5, 10, 15, 20, 40][reader.number(0, 6, "si-WindowLength")?];

    if extended {
        // The schedule counts even if an extension is broken.
        names.extensions(reader);
    }
    if !not_barred {
        // No UE is here through the EPC, so that core's names may be mere placeholders.
        names.put_5gc_first();
    }

    let names = &scratch.names.0;
    sib1.cell = names[0].cell;
    sink(Item::Sib1(&sib1, names));
    Ok(())
}

fn scheduling_info_list(reader: &mut Reader<'_>, sib1: &mut Sib1) -> Result<(), Error> {
    for entry in 1..=reader.number(1, 32, "schedulingInfoList")? {
        let periodicity = 8 << reader.number(0, 6, "si-Periodicity")?;
        for _ in 0..reader.number(0, 31, "sib-MappingInfo")? {
            if reader.bit("SIB-Type")? {
                reader.extension_index("SIB-Type")?;
                continue;
            }
            let listed = match reader.number(3, 18, "SIB-Type")? {
                10 => &mut sib1.sib10,
                11 => &mut sib1.sib11,
                12 => &mut sib1.sib12,
                _ => continue,
            };
            listed.get_or_insert(Scheduling::new(entry as u16, periodicity));
        }
    }
    Ok(())
}
