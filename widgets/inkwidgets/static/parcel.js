// Hands each letter of a parcel (parts/parcel.py) to its widget, as if it had come alone.

function openParcels({ model }) {
  const deliver = async (letters, enclosed) => {
    let at = enclosed?.byteOffset ?? 0;
    const next = (size) => new DataView(enclosed.buffer.slice(at, (at += size)));
    for (const [id, data, sizes] of letters) {
      const buffers = sizes.map(next);
      const widget = await model.widget_manager.get_model(id).catch(() => null);
      await widget?._handle_comm_msg({ content: { data }, buffers });
    }
  };
  let delivered = Promise.resolve();
  model.on("msg:custom", ({ letters }, enclosed = []) => {
    if (letters) delivered = delivered.then(() => deliver(letters, enclosed[0])).catch(console.error);
  });
}
