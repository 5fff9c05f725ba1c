// seek-bzip calls `new Buffer(size)`, for which Node would print a warning to our users.
module.exports = (source) => source.replaceAll('new Buffer(', 'Buffer.alloc(');
