//! The names that an LTE SIB1 gives its cell, one for each network and core (TS 36.331 5.2.2.7).
//!
//! | Field | What it gives |
//! |---|---|
//! | `cellAccessRelatedInfo` | Networks on the 4G core (EPC) that share one code and identity |
//! | `cellAccessRelatedInfoList-r14` | Further such lists, each with a code and identity of its own |
//! | `cellAccessRelatedInfoList-5GC-r15` | The same for networks on a 5G core |
//! | `plmn-IdentityList-v1700` | A satellite cell's tracking areas, for the networks of the first |
//!
//! The last three lie in a chain of `nonCriticalExtension` fields, which have no lengths, so the
//! only way to them is through every field before.

use super::common::{Names, PlmnReader};
use super::lte_schema::{
    CRS_INTF_MITIG_CONFIG, PLMN_IDENTITY_LIST_V1530, POS_SCHEDULING_INFO_LIST, SIB1_V890_TO_V1360,
    SIB1_V1450, SIB1_V1540_TO_V1610,
};
use super::schema::skip_levels;
use super::uper::Reader;
use crate::value::cell::{Cell, MAX_TACS, Name, Plmn, Rat};
use crate::value::error::Error;

/// `maxPLMN-r11` (TS 36.331 6.4): the most networks in one list, and the most lists for one core.
const MAX_PLMNS: usize = 6;

pub(super) struct NameReader<'a> {
    names: &'a mut Names,
    plmns: PlmnReader,
    /// The identity in each list for the EPC. Those for a 5G core may refer to them.
    epc_cell_ids: [u64; MAX_PLMNS],
    epc_lists: usize,
    /// How many names came from the first list, from all lists for the EPC, and from all whole lists.
    first_list_names: usize,
    epc_names: usize,
    whole_names: usize,
}

impl<'a> NameReader<'a> {
    /// Empties `names`, to fill it again.
    pub fn new(names: &'a mut Names) -> Self {
        names.0.clear();
        Self {
            names,
            plmns: PlmnReader::default(),
            epc_cell_ids: [0; MAX_PLMNS],
            epc_lists: 0,
            first_list_names: 0,
            epc_names: 0,
            whole_names: 0,
        }
    }

    /// The start of `cellAccessRelatedInfo`, as far as `cellIdentity`.
    pub fn first_list(&mut self, reader: &mut Reader<'_>) -> Result<(), Error> {
        self.epc_list(reader)?;
        self.first_list_names = self.names.0.len();
        Ok(())
    }

    /// From `systemInfoValueTag` on. After a fault, the lists that were whole before it stand.
    pub fn extensions(&mut self, reader: &mut Reader<'_>) {
        if self.v890_to_v1700(reader).is_err() {
            self.names.0.truncate(self.whole_names);
        }
    }

    pub fn put_5gc_first(&mut self) {
        self.names.0.rotate_left(self.epc_names);
    }

    fn v890_to_v1700(&mut self, reader: &mut Reader<'_>) -> Result<(), Error> {
        reader.skip(5, "systemInfoValueTag")?;
        // Each step says whether the chain goes on.
        let has_v1700 = skip_levels(&SIB1_V890_TO_V1360, reader)?
            && self.v1430(reader)?
            && skip_levels(&SIB1_V1450, reader)?
            && self.v1530(reader)?
            && skip_levels(&SIB1_V1540_TO_V1610, reader)?;
        if has_v1700 { self.v1700(reader) } else { Ok(()) }
    }

    fn v1430(&mut self, reader: &mut Reader<'_>) -> Result<bool, Error> {
        // The first two take no bits beyond these.
        let [_ecall, _tdd, has_lists, goes_on] =
            reader.flags("SystemInformationBlockType1-v1430-IEs")?;
        if has_lists {
            for _ in 0..reader.number(1, MAX_PLMNS - 1, "cellAccessRelatedInfoList")? {
                self.epc_list(reader)?;
            }
        }
        Ok(goes_on)
    }

    /// A PLMN list, with the tracking area code and cell identity that those networks share.
    fn epc_list(&mut self, reader: &mut Reader<'_>) -> Result<(), Error> {
        for _ in 0..reader.number(1, MAX_PLMNS, "plmn-IdentityList")? {
            self.names.push_network(self.plmns.read(reader)?, None);
            reader.skip(1, "cellReservedForOperatorUse")?;
        }
        let tac = reader.bits(16, "trackingAreaCode")? as u32;
        let cell_id = reader.bits(28, "cellIdentity")?;
        self.finish_list(tac, cell_id);
        self.epc_cell_ids[self.epc_lists] = cell_id;
        self.epc_lists += 1;
        self.epc_names = self.whole_names;
        Ok(())
    }

    fn v1530(&mut self, reader: &mut Reader<'_>) -> Result<bool, Error> {
        // The fields that are not named take no bits beyond these.
        let [_, has_ce, has_crs, has_plmns, has_positioning, has_5gc, _, _, goes_on] =
            reader.flags("SystemInformationBlockType1-v1530-IEs")?;
        reader.skip_if(has_ce, 3, "cellSelectionInfoCE-v1530")?;
        CRS_INTF_MITIG_CONFIG.skip_if(has_crs, reader, "crs-IntfMitigConfig")?;
        reader.skip(1, "cellBarred-CRS")?;
        PLMN_IDENTITY_LIST_V1530.skip_if(has_plmns, reader, "plmn-IdentityList-v1530")?;
        POS_SCHEDULING_INFO_LIST.skip_if(has_positioning, reader, "posSchedulingInfoList")?;
        if has_5gc {
            reader.skip(2, "cellBarred-5GC or cellBarred-5GC-CRS")?;
            for _ in 0..reader.number(1, MAX_PLMNS, "cellAccessRelatedInfoList-5GC")? {
                self.list_for_5gc(reader)?;
            }
        }
        Ok(goes_on)
    }

    /// CellAccessRelatedInfo-5GC.
    fn list_for_5gc(&mut self, reader: &mut Reader<'_>) -> Result<(), Error> {
        let has_ran_area_code = reader.bit("CellAccessRelatedInfo-5GC")?;
        for _ in 0..reader.number(1, MAX_PLMNS, "plmn-IdentityList-r15")? {
            let plmn = self.plmn_for_5gc(reader)?;
            self.names.push_network(plmn, None);
            reader.skip(2, "cellReservedForOperatorUse or cellReservedForOperatorUse-CRS")?;
        }
        reader.skip_if(has_ran_area_code, 8, "ran-AreaCode")?;
        let tac = reader.bits(24, "trackingAreaCode-5GC")? as u32;
        let cell_id = self.cell_id_for_5gc(reader)?;
        self.finish_list(tac, cell_id);
        Ok(())
    }

    /// A network in full, or its place among the networks of all the EPC's lists.
    fn plmn_for_5gc(&mut self, reader: &mut Reader<'_>) -> Result<Option<Plmn>, Error> {
        let is_index = reader.bit("plmn-Identity-5GC")?;
        if !is_index {
            return self.plmns.read(reader);
        }
        let name = indexed(&self.names.0[..self.epc_names], reader, "plmn-Index")?;
        Ok(name.cell.plmn)
    }

    /// An identity in full, or the place of the EPC's list that has it.
    fn cell_id_for_5gc(&self, reader: &mut Reader<'_>) -> Result<u64, Error> {
        let is_index = reader.bit("cellIdentity-5GC")?;
        if !is_index {
            return reader.bits(28, "cellIdentity-5GC");
        }
        indexed(&self.epc_cell_ids[..self.epc_lists], reader, "cellId-Index")
    }

    /// Gives its codes to each network that was added since the last whole list.
    fn finish_list(&mut self, tac: u32, cell_id: u64) {
        let codes =
            Cell { tac: Some(tac), cell_id: Some(cell_id), rat: Some(Rat::Lte), ..Cell::default() };
        self.names.complete(self.whole_names, codes.into());
        self.whole_names = self.names.0.len();
    }

    /// Its entries stand for the networks of the first list, in order. Where one has a
    /// `trackingAreaList`, that takes the place of `trackingAreaCode`, as in NR.
    fn v1700(&mut self, reader: &mut Reader<'_>) -> Result<(), Error> {
        const LIST: &str = "trackingAreaList";
        let [is_satellite, _goes_on] = reader.flags("SystemInformationBlockType1-v1700-IEs")?;
        if !is_satellite {
            return Ok(());
        }
        let [has_entries, _not_barred] = reader.flags("cellAccessRelatedInfo-NTN")?;
        if !has_entries {
            return Ok(());
        }
        let entries = reader.number(1, MAX_PLMNS, "plmn-IdentityList-v1700")?;
        for name in self.names.0[..self.first_list_names].iter_mut().take(entries) {
            if reader.bit("PLMN-IdentityInfo-v1700")? {
                let mut with_list = Name::from(Cell { tac: None, ..name.cell });
                for _ in 0..reader.number(1, MAX_TACS, LIST)? {
                    with_list.add_tac(reader.bits(16, LIST)? as u32);
                }
                *name = with_list;
            }
        }
        Ok(())
    }
}

/// Reads an index that counts from 1, and returns that one of `values`.
fn indexed<T: Copy>(
    values: &[T],
    reader: &mut Reader<'_>,
    field: &'static str,
) -> Result<T, Error> {
    let index = reader.number(1, MAX_PLMNS, field)?;
    values.get(index - 1).copied().ok_or(Error::Malformed(field))
}
